"""One two-class training set: its units, the choice of solver, and warm starts along theta."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

import numpy as np
from sklearn.exceptions import ConvergenceWarning

from flame._fitting.data_matrix import DataMatrix
from flame._fitting.default_c import median_rule
from flame._machine.memory import reuse_freed_memory
from flame._solvers.active_set import active_set
from flame._solvers.certificate import certify
from flame._solvers.cone import cone_program
from flame._solvers.conventions import break_ties
from flame._solvers.interior_point import interior_point
from flame._solvers.multipliers import multipliers
from flame._solvers.problem import Fit, Method, Problem, submatrix
from flame._solvers.refine import refine
from flame._validation.parameters import check_positive

TALL = 1500  # rows from which `multipliers` beats `interior_point`
REACHES = (0.99, 0.9, 0.6)  # of a step towards the boundary: bold at first, then steadier
DAMPINGS = (1e-16, 1e-22, 1e-14)  # no one value suits every nearly singular problem
POLISH = 1e-3  # aiming this far below the tolerance costs a step or two, and gains 1.5 digits


class ZeroDirectionWarning(UserWarning):
    """The optimal direction is 0, so the classifier gives every point the same label."""


@dataclass(frozen=True)
class FitOptions:
    """How to fit, apart from theta."""

    C: float | str = "auto"
    penalty: float | None = None
    solver: str = "auto"
    tol: float = 1e-8
    max_iter: int = 3000
    l1_penalty: float = 0.0


class Attempt(NamedTuple):
    """A method to try, whether it works on the Gram matrix, and where it starts."""

    method: Method
    is_gram: bool = False
    start: Fit | None = None


class TrainingSet:
    """The rows of `data` that have positive weight, with labels `y` of -1 and +1.

    Training sets on one data matrix share its Gram matrix, so a fold is just a set of zero weights.
    Fits are in the solvers' units, where C = 1; `hyperplanes` and `alphas` convert them back.
    """

    def __init__(self, data: DataMatrix, y: np.ndarray, w: np.ndarray, options: FitOptions) -> None:
        self.data = data
        self.options = options
        self.rows = w.nonzero()[0]
        self.y, self.w = y[self.rows], w[self.rows]
        if abs(self.y.sum()) == len(self.y):
            raise ValueError("Only one class has positive weight; two classes are needed.")
        if isinstance(options.C, str) and options.C == "auto":
            self.C = median_rule(data, self.rows, self.y, self.w)
        else:
            self.C = check_positive('C (unless "auto")', options.C)
        self.steps = 0  # of the solvers, over every fit so far

    def solve(self, theta: float, start: Fit | None = None, polish: bool = True) -> Fit:
        """A certified fit at `theta`, or the best one found and a warning.

        `start` is a fit at a nearby theta. Without `polish`, the active-set method stops as soon
        as it reaches the tolerance.
        """
        fit = self._unchanged(theta, start) or self._search(theta, start, polish)
        if fit.gap > self.options.tol:
            message = (
                f"The fit at theta={theta:g} stopped at a relative duality gap of {fit.gap:.2e}, "
                f"above the tolerance {self.options.tol:g}."
            )
            warnings.warn(message, ConvergenceWarning, stacklevel=2)
        return break_ties(self._problem(theta, fit.is_gram), fit)

    def path(self, thetas: np.ndarray) -> list[Fit]:
        """Fits in the order of `thetas`, each started from those below it."""
        grid, places = np.unique(thetas, return_inverse=True)
        fits: list[Fit] = []
        for k, theta in enumerate(grid):
            start = fits[-1] if fits else None
            if k >= 2 and self.data.is_wide:
                start = _extrapolate(fits[-2], fits[-1], grid[k - 2 : k + 1])
            fits.append(self.solve(theta, start, polish=False))
        return [fits[k] for k in places]

    def hyperplanes(self, fits: Sequence[Fit]) -> tuple[np.ndarray, np.ndarray]:
        """Directions and intercepts in the data's own units."""
        directions = np.empty((len(fits), self.data.X.shape[1]))
        mean_scores = np.empty(len(fits))  # which centring took off, and the intercept must too
        for is_gram in {fit.is_gram for fit in fits}:
            alike = [k for k, fit in enumerate(fits) if fit.is_gram == is_gram]
            coefs = np.array([fits[k].coef for k in alike])
            directions[alike], mean_scores[alike] = self._directions(coefs, is_gram)
        betas = np.array([fit.beta for fit in fits])
        return directions, betas / math.sqrt(self.C) - mean_scores

    def alphas(self, fits: Sequence[Fit]) -> np.ndarray:
        """Dual weights in the data's own units, for every row of the data."""
        return self.padded(np.array([self.C * self.w * fit.alpha for fit in fits]))

    def signed_forces(self, fit: Fit) -> np.ndarray:
        """The dual weight of every row of the data, with the sign of its class."""
        return self.alphas([fit])[0] * self.padded(self.y)

    def scores_of_all_rows(self, fit: Fit) -> np.ndarray:
        """The score of every row of the data, held out or not."""
        return self._products(fit) + fit.beta / math.sqrt(self.C)

    def padded(self, values: np.ndarray) -> np.ndarray:
        """`values` of this set's rows, on the last axis, with 0 for each other row of the data."""
        padded = np.zeros((*values.shape[:-1], self.data.X.shape[0]))
        padded[..., self.rows] = values
        return padded

    def _directions(self, coefs: np.ndarray, is_gram: bool) -> tuple[np.ndarray, np.ndarray]:
        """The directions that `coefs` stand for, and their products with the mean row."""
        if is_gram:
            return self.data.from_gram(self.padded(math.sqrt(self.C) * coefs))
        return self.data.from_features(coefs)

    def _products(self, fit: Fit) -> np.ndarray:
        """Each centred row times omega, from the solver's matrix, so X is not read again."""
        if fit.is_gram:
            return self.data.gram @ self.padded(math.sqrt(self.C) * fit.coef)
        return self.data.features @ fit.coef

    def _unchanged(self, theta: float, start: Fit | None) -> Fit | None:
        """`start` itself, if it still certifies because the kink is past all margins, or none."""
        if start is None or not (start.zero_loss or theta * start.margins(self.y).max() <= 1):
            return None
        fit = certify(self._problem(theta, start.is_gram), start.coef, start.beta, start.alpha)
        return fit if fit.gap <= self.options.tol else None

    def _search(self, theta: float, start: Fit | None, polish: bool) -> Fit:
        """Try one method after another, until a fit is certified or the steps are used up."""
        tol, budget = self.options.tol, self.options.max_iter
        best = None
        for attempt in self._attempts(start):
            problem = self._problem(theta, attempt.is_gram)
            aim = POLISH * tol if polish or not attempt.is_gram else tol
            fit, steps = refine(attempt.method, problem, attempt.start, tol, aim, budget)
            self.steps += steps
            budget -= steps
            if fit and (best is None or fit.gap < best.gap):
                best = fit
            if (best and best.gap <= tol) or budget == 0:
                break
        return best or _zero_fit(problem)

    def _attempts(self, start: Fit | None) -> Iterator[Attempt]:
        """Each method to try, the fastest first and the most careful last."""
        if self.options.solver == "mosek":  # it has no setting worth a second try
            yield Attempt(partial(cone_program, solver="mosek"))
            return
        if self.options.solver == "clarabel":
            for reach in REACHES:
                yield Attempt(partial(cone_program, solver="clarabel", reach=reach))
            return
        yield from self._methods(start)
        for reach, damping in product(REACHES, DAMPINGS):
            yield Attempt(partial(interior_point, reach=reach, damping=damping))

    def _methods(self, start: Fit | None) -> Iterator[Attempt]:
        """The quick methods that suit the shape of the data."""
        if self.data.is_wide:
            yield Attempt(active_set, is_gram=True, start=start)
            if start:
                yield Attempt(active_set, is_gram=True)
        elif len(self.rows) >= TALL:
            reuse_freed_memory()  # page faults would be half of the time
            yield Attempt(multipliers, start=start)
        else:
            yield Attempt(interior_point)

    def _problem(self, theta: float, is_gram: bool) -> Problem:
        """The problem in the solvers' units."""
        matrix = self._gram if is_gram else self._features
        l1 = self.options.l1_penalty * len(self.w) / math.sqrt(self.C)
        return Problem(matrix, is_gram, self.y, self._relative_weights, theta, self._penalty, l1)

    @cached_property
    def _gram(self) -> np.ndarray:
        gram = submatrix(self.data.gram, self.rows)
        gram *= self.C
        return refuse_overflow(gram)

    @cached_property
    def _features(self) -> np.ndarray:
        features = self.data.features.take(self.rows, axis=0)
        features *= math.sqrt(self.C)
        return refuse_overflow(features)

    @cached_property
    def _relative_weights(self) -> np.ndarray:
        return self.w / (self.w.sum() / len(self.w))  # `mean` is slow on a short array

    @property
    def _penalty(self) -> float | None:
        """The user's penalty goes with the mean loss, and the solvers' with the sum."""
        if self.options.penalty is None:
            return None
        return check_positive("penalty", self.options.penalty) * len(self.w) / math.sqrt(self.C)


#: A fit, with the training set that can convert it to the data's units.
Solved = tuple[TrainingSet, Fit]


def refuse_overflow(matrix: np.ndarray) -> np.ndarray:
    if not math.isfinite(np.vdot(matrix, matrix)):
        raise ValueError("X and C are too large together for floating point. Rescale X.")
    return matrix


def _zero_fit(problem: Problem) -> Fit:
    """The hyperplane 0 with its gap, for when no method has produced anything finite."""
    return certify(problem, np.zeros(problem.matrix.shape[1]), 0.0, np.zeros_like(problem.y))


def _extrapolate(before: Fit, last: Fit, thetas: np.ndarray) -> Fit:
    """A guess at the third of `thetas`, from the fits at the first two, on a line in 1 / theta."""
    if last.zero_loss:
        return last
    first, second, third = thetas
    stride = (third - second) / (second - first) * first / third
    stride = min(stride, 1)  # trust the line no further than its own length
    return replace(
        last,
        scores=last.scores + stride * (last.scores - before.scores),
        beta=last.beta + stride * (last.beta - before.beta),
        alpha=last.alpha + stride * (last.alpha - before.alpha),
    )


def warn_if_zero(coefs: np.ndarray) -> None:
    """Warn about directions that are exactly 0."""
    if not coefs.any(axis=1).all():
        message = (
            "The optimal direction is 0, so every point gets the same score. The classes overlap "
            "too much for their sizes: try a smaller theta or l1_penalty, or weight the smaller "
            "class."
        )
        warnings.warn(message, ZeroDirectionWarning, stacklevel=3)
