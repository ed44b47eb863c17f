"""Solvers on plain arrays. Each yields iterates; `refine` certifies them and stops it."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import numpy as np

from flame._solvers.problem import Fit, Iterates, Problem

Method = Callable[[Problem, Fit | None], Iterates]


def refine(
    method: Method, problem: Problem, start: Fit | None, tol: float, aim: float, budget: int
) -> tuple[Fit | None, int]:
    """The best of at most `budget` iterates of `method`, and how many were made.

    A direction is only as accurate as the square root of the gap, so a method that is still
    making good progress at `tol` goes on to `aim`.
    """
    best, steps, target = None, 0, problem
    with np.errstate(all="ignore"):  # an iterate gone astray gets an infinite gap
        while True:
            for iterate in islice(method(target, start), budget - steps):
                steps += 1
                if iterate is None:
                    continue
                fit = problem.certify(*iterate)
                stalled = best is not None and fit.gap > best.gap / 2
                if fit.gap < np.inf and (best is None or _rank(fit) < _rank(best)):
                    best = fit
                if best and best.gap <= (tol if stalled else aim):
                    return best, steps
                if fit.zero_loss and target is problem and not problem.is_gram:
                    target, start = _largest_margin(problem, fit), None
                    break
            else:
                return best, steps


def _rank(fit: Fit) -> tuple[bool, float]:
    return not fit.zero_loss, fit.gap


def _largest_margin(problem: Problem, fit: Fit) -> Problem:
    """A penalised problem whose solution has the direction of largest margin.

    With the kink at a margin that `fit` reaches, this penalty is too weak to pull any point
    inside it, so the solution is the shortest omega that keeps all of them out.
    """
    margin = (problem.y * (fit.scores + fit.beta)).min()
    return replace(problem, theta=1 / margin, penalty=problem.w.min() / margin)
