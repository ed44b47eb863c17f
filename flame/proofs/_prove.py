"""Asking z3 whether a statement of algebra is true for all values of its variables."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import z3

from flame.claims._checks import PROOF, Check
from flame.proofs._formulas import formula_text

#: z3's own count of its steps. Unlike a time limit, it gives one outcome on every machine.
EFFORT = 200_000_000


class UndecidedError(RuntimeError):
    """z3 found neither a proof nor a counter-example."""


@dataclass(frozen=True)
class Proof(Check):
    """A check made by :func:`prove`. Notebooks show the formula and the outcome."""

    def _repr_html_(self) -> str:
        outcome = "Proved by z3" if self.passed else "Refuted by z3"
        return (
            f'<div class="machine-proof" data-proved="{self.passed}"><strong>{outcome}.</strong> '
            f"{escape(self.name)}<pre>{escape(self.detail)}</pre></div>"
        )


def prove(name: str, hypotheses: Sequence[Any], conclusion: Any) -> Proof:
    """Prove that `hypotheses` imply `conclusion` for all real values, or find a counter-example.

    The :class:`Proof` has passed if the statement is proved. Its ``detail`` has the formula, and
    values that meet the hypotheses or that refute the conclusion. If z3 answers "unknown", there
    is an :class:`UndecidedError`.

    Parameters
    ----------
    name : str
        The statement, in words.
    hypotheses : sequence of z3 formulas
        If they contradict each other anything would follow, so that is a ValueError.
    conclusion : z3 formula
        What is to follow.

    Examples
    --------
    >>> import z3
    >>> from flame.proofs import loss, prove
    >>> u, theta = z3.Reals("u theta")
    >>> prove("No loss beyond the kink", [theta > 0, theta <= 1, u * theta >= 1],
    ...       loss(u, theta) == 0).passed
    True
    """
    example = _find_values(name, hypotheses)
    if example is None:
        raise ValueError(f"The hypotheses of {name!r} contradict each other.")
    counter_example = _find_values(name, [*hypotheses, z3.Not(conclusion)])

    lines = [f"{'and ' if k else 'if  '} {formula_text(h)}" for k, h in enumerate(hypotheses)]
    lines.append(("then " if hypotheses else "") + formula_text(conclusion))
    if counter_example is not None:
        lines.append(f"Counter-example: {counter_example}" if counter_example else "This is false.")
    elif hypotheses:
        lines.append(f"The hypotheses can be met: {example}")
    found = int(counter_example is not None)  # the prediction is that there is none
    return Proof(name, "=", float(found), 0.0, 0.0, "z3", 1, found, PROOF, "\n".join(lines))


def _find_values(name: str, formulas: Sequence[Any]) -> str | None:
    """Values at which all `formulas` are true, as text; None if there are none."""
    context = z3.Context()  # a fresh one, so that earlier proofs cannot change z3's choices
    solver = z3.Solver(ctx=context)
    solver.set("rlimit", EFFORT)
    solver.add(*(formula.translate(context) for formula in formulas))
    answer = solver.check()
    if answer == z3.unknown:
        raise UndecidedError(f"z3 could not decide {name!r}: {solver.reason_unknown()}.")
    if answer == z3.unsat:
        return None
    model = solver.model()
    variables = sorted((v for v in model.decls() if v.arity() == 0), key=str)
    return ", ".join(f"{variable} = {formula_text(model[variable])}" for variable in variables)
