"""Running a method until the certificate is satisfied."""

import math
from dataclasses import replace

import numpy as np

from flame._solvers.certificate import certify
from flame._solvers.problem import Fit, Iterate, Method, Problem

GOOD_PROGRESS = 0.5  # a step that does not halve the gap has met the limits of rounding


def refine(
    method: Method, problem: Problem, start: Fit | None, tol: float, aim: float, budget: int
) -> tuple[Fit | None, int]:
    """The best of at most `budget` iterates of `method`, and how many were made.

    It certifies the promising iterates, and one that ends the budget. A direction is only as
    accurate as the square root of the gap, so a method that is still making good progress at `tol`
    goes on to the smaller gap `aim`.
    """
    best, steps = None, 0
    posed, iterates = problem, method(problem, start)
    with np.errstate(all="ignore"):  # an iterate gone astray gets an infinite gap
        while steps < budget and (iterate := next(iterates, None)):
            steps += 1
            if not iterate.promising and steps < budget:
                continue
            coef = _exact_zeros(problem, iterate) if problem.l1 else iterate.coef
            fit = certify(problem, coef, iterate.beta, iterate.alpha)
            stalled = best is not None and fit.gap > GOOD_PROGRESS * best.gap
            if fit.gap < math.inf and (best is None or _rank(fit) < _rank(best)):
                best = fit
            if best is not None and best.gap <= (tol if stalled else aim):
                break
            if _needs_largest_margin(posed, fit):
                posed = _largest_margin_problem(problem, fit)
                iterates = method(posed, None)
    return best, steps


def _exact_zeros(problem: Problem, iterate: Iterate) -> np.ndarray:
    """Omega, with 0 for each feature that pulls less than the L1 penalty.

    Interior-point methods only approach that 0. Of a weight and its slack, the smaller vanishes.
    """
    forces = problem.w * iterate.alpha
    slack = 1 - np.abs((forces * problem.y).dot(problem.matrix)) / problem.l1
    share_of_objective = problem.l1 * np.abs(iterate.coef) / forces.sum()
    return np.where(slack > share_of_objective, 0.0, iterate.coef)


def _rank(fit: Fit) -> tuple[bool, float]:
    """Lower is better. Zero loss comes first, since its gap is about the margin alone."""
    return not fit.zero_loss, fit.gap


def _needs_largest_margin(problem: Problem, fit: Fit) -> bool:
    """At zero loss, only the Gram matrix's method goes on to widen the margin by itself."""
    return fit.zero_loss and problem.penalty is None and not problem.is_gram


def _largest_margin_problem(problem: Problem, fit: Fit) -> Problem:
    """A penalised problem whose solution has the direction of largest margin.

    With the kink at a margin that `fit` reaches, this penalty is too weak to pull any point
    inside it, so the solution is the shortest omega that keeps all of them out.
    """
    margin = fit.margins(problem.y).min()
    return replace(problem, theta=1 / margin, penalty=problem.w.min() / margin)
