"""Small examples, certified optimal in exact arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from flame.claims._checks import EXACT, Check

RELATIONS = {"=": (0,), "≠": (-1, 1), "<": (-1,), "≤": (-1, 0), ">": (1,), "≥": (0, 1)}
WORDS = {
    "=": "exactly",
    "≠": "anything but",
    "<": "less than",
    "≤": "at most",
    ">": "more than",
    "≥": "at least",
}


def exactly(name: str, value: Any, relation: str, other: Any) -> Check:
    """Compare two exact numbers, with no tolerance.

    Parameters
    ----------
    name : str
        What is compared, in words.
    value : int, Fraction or SymPy number
        What the example gives. A float is refused.
    relation : "=", "≠", "<", "≤", ">" or "≥"
        How `value` should stand to `other`.
    other : int, Fraction or SymPy number
        What the statement predicts.

    Examples
    --------
    >>> import sympy
    >>> from flame.proofs import exactly
    >>> exactly("The root of 2 is below 3/2", sympy.sqrt(2), "<", sympy.Rational(3, 2)).passed
    True
    """
    if relation not in RELATIONS:
        raise ValueError(f"relation must be one of {', '.join(RELATIONS)}, got {relation!r}.")
    value, other = _exact(value), _exact(other)
    failures = int(_sign(value - other) not in RELATIONS[relation])
    detail = f"this needs {WORDS[relation]} {other}, and we find {value}."
    return Check(
        name, relation, float(value), float(other), 0.0, "exact", 1, failures, EXACT, detail
    )


@dataclass(frozen=True)
class Certificate:
    """What :func:`certify` returns.

    Attributes
    ----------
    margins : list of SymPy numbers
        The margin of each point.
    primal : SymPy number
        The objective at the given direction and intercept.
    dual : SymPy number
        The dual objective at the given forces: no hyperplane has a lower objective.
    check : flame.claims.Check
        Passed if the two are equal, which proves the hyperplane optimal.
    """

    margins: list[Any]
    primal: Any
    dual: Any
    check: Check


def certify(
    points: Sequence[Any],
    labels: Sequence[int],
    *,
    theta: Any,
    omega: Any,
    beta: Any,
    forces: Sequence[Any],
    counts: Sequence[Any] | None = None,
    C: Any = 1,
    penalty: Any = None,
) -> Certificate:
    """Measure the duality gap of a FLAME fit exactly. Every number is an int, Fraction or SymPy's.

    A float, a parameter out of its range, or an infeasible direction or force is a ValueError.

    Parameters
    ----------
    points : sequence of numbers, or of sequences of numbers
        The distinct training points.
    labels : sequence of +1 and -1
        Their classes.
    theta : number
        From 0 (DWD) to 1 (the SVM).
    omega : number or sequence of numbers
        The direction that is said to be optimal.
    beta : number
        Its intercept.
    forces : sequence of numbers
        The dual weight of one copy of each point, from 0 to C. The classes' totals must be equal.
    counts : sequence of numbers, optional
        The copies, or the probability, of each point. By default there is one of each.
    C : number
        The steepest slope of the loss.
    penalty : number, optional
        Minimise the mean loss plus ``penalty / 2 * |omega|^2``, and not the total loss under
        ``|omega| <= 1``.

    Examples
    --------
    >>> fit = flame.proofs.certify([1, -1], [1, -1], theta=0, omega=1, beta=0, forces=[1, 1])
    >>> fit.primal, fit.dual, fit.check.passed
    (2, 2, True)
    """
    theta, beta, C = _exact(theta), _exact(beta), _exact(C)
    direction = _vector(omega)
    alphas = list(_vector(forces))
    weights = _vector([1] * len(points) if counts is None else counts)
    if not len(points) == len(labels) == len(alphas) == len(weights):
        raise ValueError("labels, forces and counts need one entry for each point.")
    _require_flame_problem(labels, weights, theta, C, penalty)
    if penalty is not None:
        weights = weights / sum(weights)

    vectors = [_vector(point) for point in points]
    margins = [
        sympy.simplify(y * (x.dot(direction) + beta)) for x, y in zip(vectors, labels, strict=True)
    ]
    pushes = [w * alpha * y for w, alpha, y in zip(weights, alphas, labels, strict=True)]
    _require_feasible(alphas, pushes, C)
    pull = sympy.Matrix.hstack(*vectors) * sympy.Matrix(pushes)

    primal = weights.dot([_loss(u, theta, C) for u in margins])
    dual = weights.dot([_phi(alpha, theta, C) for alpha in alphas])
    if penalty is None:
        if _sign(direction.dot(direction) - 1) > 0:
            raise ValueError("omega is longer than 1.")
        dual -= sympy.sqrt(sympy.simplify(pull.dot(pull)))
    else:
        primal += _exact(penalty) * direction.dot(direction) / 2
        dual -= pull.dot(pull) / (2 * _exact(penalty))
    primal, dual = sympy.simplify(primal), sympy.simplify(dual)
    check = exactly("The objective equals the dual bound, so the fit is optimal", primal, "=", dual)
    return Certificate(margins, primal, dual, check)


def _require_flame_problem(
    labels: Sequence[int], weights: Any, theta: Any, C: Any, penalty: Any
) -> None:
    """Outside these ranges the dual is no lower bound, and a gap of 0 would prove nothing."""
    if _sign(theta) < 0 or _sign(theta - 1) > 0:
        raise ValueError(f"theta must be between 0 and 1, got {theta}.")
    if _sign(C) <= 0:
        raise ValueError(f"C must be positive, got {C}.")
    if penalty is not None and _sign(_exact(penalty)) <= 0:
        raise ValueError(f"penalty must be positive, got {penalty}.")
    if any(_exact(label) not in (1, -1) for label in labels):
        raise ValueError(f"Every label must be +1 or -1, got {labels}.")
    if any(_sign(weight) < 0 for weight in weights) or _sign(sum(weights)) == 0:
        raise ValueError("counts must be at least 0, and not all 0.")


def _require_feasible(alphas: list[Any], pushes: list[Any], C: Any) -> None:
    if any(_sign(alpha) < 0 or _sign(alpha - C) > 0 for alpha in alphas):
        raise ValueError("Every force must be between 0 and C.")
    if _sign(sum(pushes)) != 0:
        raise ValueError("The forces of the two classes must have equal totals.")


def _loss(u: Any, theta: Any, C: Any) -> Any:
    root = sympy.sqrt(C)
    dwd = 2 * root - C * u if _sign(u * root - 1) <= 0 else 1 / u
    lowered = dwd - theta * root
    return lowered if _sign(lowered) > 0 else 0


def _phi(alpha: Any, theta: Any, C: Any) -> Any:
    """The loss's dual function."""
    if _sign(alpha - theta**2 * C) < 0:
        return alpha / (theta * sympy.sqrt(C))
    return 2 * sympy.sqrtdenest(sympy.sqrt(alpha)) - theta * sympy.sqrt(C)


def _exact(number: Any) -> Any:
    value = sympy.sympify(number, strict=True)
    if value.has(sympy.Float) or not value.is_number:
        raise ValueError(f"{number!r} is not exact. Use an int, a Fraction or a SymPy number.")
    if value.is_real is False or value.has(sympy.nan):
        raise ValueError(f"{number!r} is not a finite real number.")
    return value


def _vector(numbers: Any) -> Any:
    entries = numbers if hasattr(numbers, "__len__") else [numbers]
    return sympy.Matrix([_exact(entry) for entry in entries])


def _sign(number: Any) -> int:
    """-1, 0 or 1. SymPy's own test for zero can give up on nested roots; this one cannot."""
    value = sympy.simplify(number)
    if value.is_Rational:
        return int(sympy.sign(value))
    if value.is_positive or value.is_negative:
        return 1 if value.is_positive else -1
    unknown = sympy.Symbol("x")
    if sympy.minimal_polynomial(value, unknown) == unknown:
        return 0
    raise ValueError(f"The sign of {value} could not be decided.")
