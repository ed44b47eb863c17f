"""Newton's method on the dual of FLAME with an L1 penalty, with a feature matrix.

Use it for wide data. It is fast, above all from a nearby solution, but not sure to converge.

The forces pull on each feature with ``X'(w * alpha * y)``. A feature keeps only the excess of its
pull over the L1 penalty, and ``omega = excess / lam``, so the other weights are exactly 0. Here lam
is the ridge penalty, or else the multiplier that makes ``|omega| = 1``. The dual has one variable
a row, however many features there are, and its gradient is continuous for every theta.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dposv

from flame._solvers.certificate import dual_terms, feasible_forces, soft_threshold
from flame._solvers.problem import TINY, Fit, Iterate, Problem, submatrix

# These constants affect the speed alone, since the certificate judges the result.
MAX_STEPS = 50  # it takes about 5 to 10 steps when it converges at all
LENGTHS = 0.4 ** np.arange(12)  # the shares of a step to try
MOST_FALL = 8  # the factor by which a force on the curve may fall; a tangent is no guide beyond
KINK_SOFTNESS = 1e-9  # tilts the kink's vertical tangent, so that repeated rows can share a force
ROUNDING = 1e-14  # a relative fall of the dual that may be no fall at all
SETTLED = 1e-5  # a relative step that leaves the forces right to about twice as many digits


class DualPoint(NamedTuple):
    """Feasible forces, the direction that they give, and the dual objective."""

    alpha: np.ndarray
    omega: np.ndarray
    lam: float
    value: float


def dual_newton(problem: Problem, start: Fit | None) -> Iterator[Iterate]:
    """Climb the dual by Newton steps, each shortened until it gains."""
    first_forces = start.alpha if start else np.ones(len(problem.y))
    point, beta = _dual_point(problem, first_forces), start.beta if start else 0.0
    for _ in range(MAX_STEPS):
        solved = _newton_step(problem, point, beta) if point.lam > 0 else None
        if solved is None:
            return
        step, beta = solved
        trials = (_dual_point(problem, point.alpha + length * step) for length in LENGTHS)
        least = point.value - ROUNDING * abs(point.value)
        if (better := next((trial for trial in trials if trial.value >= least), None)) is None:
            return
        point = better
        is_settled = step.dot(step) < SETTLED**2 * point.alpha.dot(point.alpha)
        yield Iterate(point.omega, beta, point.alpha, promising=is_settled)


def _dual_point(problem: Problem, alpha: np.ndarray) -> DualPoint:
    alpha = feasible_forces(problem.y, problem.w, alpha)
    excess = soft_threshold((problem.w * alpha * problem.y).dot(problem.matrix), problem.l1)
    length = np.sqrt(excess.dot(excess))
    lam = problem.penalty or length
    reward, charge = dual_terms(problem, alpha, length)
    return DualPoint(alpha, excess / max(lam, TINY), lam, reward - charge)


def _newton_step(
    problem: Problem, point: DualPoint, beta: float
) -> tuple[np.ndarray, float] | None:
    """The change of the forces that takes each margin to the one at which its force is felt."""
    y, w, alpha = problem.y, problem.w, point.alpha
    scores = problem.matrix.dot(point.omega)
    due = np.minimum(1 / np.sqrt(alpha), problem.kink)
    shortfall = due - y * (scores + beta)
    is_held = ((alpha > 1 - ROUNDING) & (shortfall > 0)) | (
        (alpha < ROUNDING * problem.theta**2) & (shortfall < 0)
    )

    hessian = _score_derivatives(problem, point, scores)
    softness = np.where(due < problem.kink, due**3 / 2, 0.0) / w
    hessian.ravel()[:: len(y) + 1] += softness + KINK_SOFTNESS * (hessian.trace() / len(y) + 1)
    lowest = np.where(alpha > MOST_FALL * problem.theta**2, alpha / MOST_FALL, 0.0)

    step = np.zeros(len(y))
    while not is_held.all():  # hold each force that would pass a bound at it, and solve again
        solved = _balance(hessian, y * due - scores, w * y * step, is_held)
        if solved is None:
            return None
        signed_step, beta = solved
        wanted = signed_step / (w * y)
        step = np.minimum(np.maximum(wanted, lowest - alpha), 1 - alpha)
        passes = (np.abs(step - wanted) > ROUNDING) & ~is_held
        if not passes.any():
            break
        is_held |= passes
        step *= is_held
    return step, beta


def _score_derivatives(problem: Problem, point: DualPoint, scores: np.ndarray) -> np.ndarray:
    """How each score changes with each signed force. Only the features in use take part."""
    in_use = problem.matrix.T[point.omega != 0]
    gram = in_use.T @ in_use
    if problem.penalty is None:  # omega can turn, but not grow
        gram -= np.outer(scores, scores)
    return gram / point.lam


def _balance(
    hessian: np.ndarray, gradient: np.ndarray, held_step: np.ndarray, is_held: np.ndarray
) -> tuple[np.ndarray, float] | None:
    """Solve ``hessian @ step + beta = gradient`` on the free rows, with ``sum(step) = 0``."""
    free = np.flatnonzero(~is_held)
    sides = np.ones((2, len(free)))
    sides[0] = (gradient - hessian.dot(held_step))[free]
    system = submatrix(hessian, free)
    _, solution, failed = dposv(system.T, sides.T, lower=1, overwrite_a=1)
    if failed:
        return None
    total, fall = solution.sum(axis=0)
    beta = (total + held_step.sum()) / fall
    step = held_step.copy()
    step[free] = solution[:, 0] - beta * solution[:, 1]
    return step, beta
