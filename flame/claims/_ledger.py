"""From evidence to a verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from flame._docstrings import parameters_as_in
from flame.claims._checks import BASES, Check
from flame.claims._html import claim_html

METADATA_KEY = "flame_claim"  # where a notebook output keeps the whole record


@dataclass(frozen=True)
class Claim:
    """A statement's evidence and verdict, made by a :class:`Ledger`. Notebooks show it as a bar."""

    id: str
    verdict: str
    evidence: list[dict[str, Any]]
    seed: int
    parameters: dict[str, Any]
    reason: str = ""

    @property
    def basis(self) -> list[str]:
        """The kinds of evidence behind the verdict, strongest first. Controls do not count."""
        used = {check.get("basis") for check in self.evidence if check["role"] != "control"}
        return [basis for basis in BASES if basis in used]

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        record = {**asdict(self), "basis": self.basis}
        text = f"{self.id}: {self.verdict}"
        if self.verdict == "inconclusive":
            text += f". {self.reason}"
        return {"text/plain": text, "text/html": claim_html(record)}, {METADATA_KEY: record}


class Ledger:
    """Makes claims that carry the seed and the parameters of the run behind them.

    Parameters
    ----------
    seed : int
        The root of the run's randomness.
    **parameters
        Whatever else is needed to repeat the run.

    Examples
    --------
    >>> from flame.claims import Ledger, equal
    >>> right = equal("2 + 2 is 4", 2 + 2, 4, 0, "exact")
    >>> wrong = equal("2 + 2 is 5", 2 + 2, 5, 0, "exact")
    >>> Ledger(seed=0).record("sum", [right], controls=[wrong]).verdict
    'holds'
    """

    def __init__(self, seed: int, **parameters: Any) -> None:
        self.seed = seed
        self.parameters = {key: np.asarray(value).tolist() for key, value in parameters.items()}

    def record(
        self,
        id: str,
        stated: Sequence[Check],
        *,
        corrected: Sequence[Check] = (),
        supporting: Sequence[Check] = (),
        controls: Sequence[Check] = (),
        requires: Mapping[str, bool] | None = None,
    ) -> Claim:
        """Compute a verdict from evidence.

        It is "inconclusive", with a reason, if a requirement is not met, a control passed or a
        supporting check failed: the run was then too weak, or is not understood.

        Parameters
        ----------
        id : str
            The claim's permanent name.
        stated : sequence of Check
            The statement as printed. If all pass, it "holds".
        corrected : sequence of Check
            The statement after a repair. If `stated` fails and these pass, it "holds with a
            correction". Otherwise it "fails as stated".
        supporting : sequence of Check
            What the explanation relies on, such as what is true instead. All must pass.
        controls : sequence of Check
            Plausible wrong versions. Each must be rejected.
        requires : mapping of str to bool, optional
            What the run needs before it can judge, such as ``{"at least 8 repetitions":
            repetitions >= 8}``. Each key completes the words "This run needs".
        """
        if not stated:
            raise ValueError(f"Claim {id!r} needs at least one check of the statement.")
        doubts = _doubts(requires or {}, supporting, controls)
        verdict = "inconclusive" if doubts else _verdict(stated, corrected)
        roles = dict(stated=stated, corrected=corrected, supporting=supporting, control=controls)
        evidence = [
            {"role": role, **asdict(check), "passed": check.passed}
            for role, checks in roles.items()
            for check in checks
        ]
        return Claim(id, verdict, evidence, self.seed, self.parameters, " ".join(doubts))

    @parameters_as_in(record)
    def inconclusive(self, id: str, reason: str) -> Claim:
        """A statement on which this run has no evidence at all, and why.

        Parameters
        ----------
        reason : str
            What this run lacks, or what a fair test would need.
        """
        return Claim(id, "inconclusive", [], self.seed, self.parameters, reason)

    @parameters_as_in(inconclusive)
    def not_checkable(self, id: str, reason: str) -> Claim:
        """A statement that no run can test, and why."""
        return Claim(id, "not checkable", [], self.seed, self.parameters, reason)


def _doubts(
    requires: Mapping[str, bool], supporting: Sequence[Check], controls: Sequence[Check]
) -> list[str]:
    """Each reason why the run cannot judge."""
    unmet = [f"This run needs {need}." for need, is_met in requires.items() if not is_met]
    weak = [f"It is too weak to reject the control “{c.name}”." for c in controls if c.passed]
    odd = [f"The supporting check “{c.name}” fails." for c in supporting if not c.passed]
    return unmet or weak + odd


def _verdict(stated: Sequence[Check], corrected: Sequence[Check]) -> str:
    if all(check.passed for check in stated):
        return "holds"
    if corrected and all(check.passed for check in corrected):
        return "holds with a correction"
    return "fails as stated"
