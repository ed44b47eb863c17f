"""Numerical checks of a statement, and the verdict that follows from them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

__all__ = ["Check", "Claim", "Ledger", "at_least", "at_most", "equal", "monte_carlo"]

METADATA_KEY = "flame_claim"  # where a notebook output keeps the whole record
FALSE_ALARM_RATE = 1e-3


@dataclass(frozen=True)
class Check:
    """One comparison, made by :func:`equal`, :func:`at_most` or :func:`at_least`.

    Of an array of comparisons it keeps the one that came closest to failing, or failed worst.
    """

    name: str
    relation: str
    measured: float
    predicted: float
    tolerance: float
    origin: str
    comparisons: int
    failures: int

    @property
    def passed(self) -> bool:
        """Whether every comparison was within its tolerance."""
        return self.failures == 0


def _compare(name: str, relation: str, values: Sequence[ArrayLike], origin: str) -> Check:
    arrays = np.broadcast_arrays(*(np.asarray(v, dtype=float) for v in values))
    measured, predicted, tolerance = table = np.reshape(arrays, (3, -1))
    if table.size == 0 or not np.isfinite(table).all() or (tolerance < 0).any():
        raise ValueError(f"Check {name!r} needs finite values and a non-negative tolerance.")
    difference = measured - predicted
    miss = {"=": np.abs(difference), "≤": difference, "≥": -difference}[relation]
    worst = np.argmax(miss / tolerance if tolerance.all() else miss - tolerance)
    failures = int(np.sum(miss > tolerance))
    shown, expected, allowed = table[:, worst].tolist()
    return Check(name, relation, shown, expected, allowed, origin, miss.size, failures)


def equal(
    name: str, measured: ArrayLike, predicted: ArrayLike, tolerance: ArrayLike, origin: str
) -> Check:
    """Check ``|measured - predicted| <= tolerance``; `origin` says what sets the tolerance."""
    return _compare(name, "=", (measured, predicted, tolerance), origin)


def at_most(
    name: str, measured: ArrayLike, predicted: ArrayLike, tolerance: ArrayLike, origin: str
) -> Check:
    """Check ``measured <= predicted + tolerance`` everywhere."""
    return _compare(name, "≤", (measured, predicted, tolerance), origin)


def at_least(
    name: str, measured: ArrayLike, predicted: ArrayLike, tolerance: ArrayLike, origin: str
) -> Check:
    """Check ``measured >= predicted - tolerance`` everywhere.

    To demand that an effect is really there, put its Monte Carlo error in `predicted` and
    leave the tolerance at zero.
    """
    return _compare(name, "≥", (measured, predicted, tolerance), origin)


def monte_carlo(standard_error: ArrayLike, repetitions: int) -> np.ndarray:
    """The tolerance that true statements exceed, anywhere in the array, once in 1,000 runs.

    It is the standard error times a two-sided Student quantile with Bonferroni's correction
    for the size of the array.
    """
    error = np.asarray(standard_error, dtype=float)
    return error * stats.t.isf(FALSE_ALARM_RATE / (2 * error.size), repetitions - 1)


@dataclass(frozen=True)
class Claim:
    """A statement's evidence and verdict, made by a :class:`Ledger`. Notebooks show a table."""

    id: str
    verdict: str
    evidence: list[dict[str, Any]]
    seed: int
    parameters: dict[str, Any]
    reason: str = ""

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        rows = "".join(
            f"<tr><td>{c['role']}</td><td>{escape(c['name'])}</td><td>{c['measured']:.4g}</td>"
            f"<td>{c['relation']} {c['predicted']:.4g}</td>"
            f"<td>{c['tolerance']:.2g} ({escape(c['origin'])})</td>"
            f"<td>{'met' if c['passed'] else 'rejected'}</td></tr>"
            for c in self.evidence
        )
        heads = ("Role", "Check", "Measured", "Predicted", "Tolerance", "Outcome")
        table = f"<table><tr>{''.join(f'<th>{h}</th>' for h in heads)}</tr>{rows}</table>"
        name = escape(self.id)
        html = (
            f'<details class="claim" id="evidence-{name}" data-verdict="{self.verdict}">'
            f"<summary><code>{name}</code>: <strong>{self.verdict}</strong></summary>"
            f"{escape(self.reason)}{table if rows else ''}</details>"
        )
        text = f"{self.id}: {self.verdict}"
        return {"text/plain": text, "text/html": html}, {METADATA_KEY: asdict(self)}


class Ledger:
    """Makes claims that carry the seed and the parameters of the run behind them."""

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
    ) -> Claim:
        """Compute a verdict from evidence.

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

        Returns
        -------
        Claim
            Its verdict is "inconclusive" if a control passed or a supporting check failed:
            the experiment was then too weak, or is not understood.
        """
        if not stated:
            raise ValueError(f"Claim {id!r} needs at least one check of the statement.")
        if any(c.passed for c in controls) or not all(c.passed for c in supporting):
            verdict = "inconclusive"
        elif all(c.passed for c in stated):
            verdict = "holds"
        elif corrected and all(c.passed for c in corrected):
            verdict = "holds with a correction"
        else:
            verdict = "fails as stated"
        roles = dict(stated=stated, corrected=corrected, supporting=supporting, control=controls)
        evidence = [
            {"role": role, **asdict(check), "passed": check.passed}
            for role, checks in roles.items()
            for check in checks
        ]
        return Claim(id, verdict, evidence, self.seed, self.parameters)

    def not_checkable(self, id: str, reason: str) -> Claim:
        """A statement that cannot be tested, and why."""
        return Claim(id, "not checkable", [], self.seed, self.parameters, reason)
