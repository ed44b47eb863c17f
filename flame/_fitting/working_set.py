"""Fits with an L1 penalty, on a working set that grows until it is enough, and paths of them."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np

from flame._fitting.data_matrix import DataMatrix
from flame._fitting.training_set import Attempt, FitOptions, Solved, TrainingSet, refuse_overflow
from flame._machine.memory import is_wide
from flame._solvers.certificate import feasible_forces
from flame._solvers.interior_point import interior_point
from flame._solvers.problem import Fit
from flame._solvers.sparse import dual_newton

NEAR = 0.85  # a feature whose pull is this share of the penalty may well come into use
MOST_GROWTH = 4  # times the features in use, as early forces overstate the pulls
FIRST_SIZE = 3  # features a row
SMALL = 100  # a working set of any fewer features is as quick to solve
RAISE = 1.02  # the least factor by which the L1 penalty rises, while too many features are in use


class SparseTrainingSet(TrainingSet):
    """A training set whose fits have one coefficient for each original feature, most of them 0.

    If no feature outside the working set pulls harder than the L1 penalty, then the duality gap on
    the working set is that of the whole problem.
    """

    _last_pulls: tuple[np.ndarray | None, np.ndarray] = None, np.empty(0)

    def pulls(self, fit: Fit | None) -> np.ndarray:
        """At least the pull of the forces on each feature, in the units of ``l1_penalty``.

        Without a fit, the lighter class has full force, and the other as much in all.
        """
        alpha = fit.alpha if fit else feasible_forces(self.y, self.w, np.ones(len(self.y)))
        if alpha is not self._last_pulls[0]:  # along a path, a fit's check starts the next fit
            signed = self.padded(self.C * self.y * alpha * self.w / self.w.sum())
            self._last_pulls = alpha, self.data.pulls(signed)
        return self._last_pulls[1]

    def with_penalties(self, penalty: float, l1_penalty: float) -> Self:
        """The same rows, for another elastic net."""
        other = copy(self)
        other.options = replace(self.options, penalty=penalty, l1_penalty=l1_penalty)
        return other

    def _directions(self, coefs: np.ndarray, is_gram: bool) -> tuple[np.ndarray, np.ndarray]:
        return coefs, coefs @ self.data.mean

    def _products(self, fit: Fit) -> np.ndarray:
        in_use = np.flatnonzero(fit.coef)
        return self.data.columns(in_use) @ fit.coef[in_use]

    def _unchanged(self, theta: float, start: Fit | None) -> None:
        return None

    def _search(self, theta: float, start: Fit | None, polish: bool) -> Fit:
        pulls = self.pulls(start)
        is_working = np.full(len(pulls), not self.data.is_wide)
        fit = start
        while True:
            in_use = int(np.count_nonzero(fit.coef)) if fit else 0
            most = max(MOST_GROWTH * in_use, FIRST_SIZE * len(self.y), is_working.sum())
            is_working[self._strongest(np.where(is_working, 0, pulls), most)] = True
            fit = self._fit_features(is_working, theta, fit, polish)
            pulls = self.pulls(fit)
            if (pulls[~is_working] <= self.options.l1_penalty).all():
                return fit

    def _strongest(self, pulls: np.ndarray, most: int) -> np.ndarray:
        """Of the features that pull nearly as hard as the penalty, the `most` that pull hardest."""
        near = np.flatnonzero(pulls >= min(NEAR * self.options.l1_penalty, pulls.max()))
        return near if len(near) <= most else near[np.argpartition(-pulls[near], most)[:most]]

    def _fit_features(
        self, is_working: np.ndarray, theta: float, start: Fit | None, polish: bool
    ) -> Fit:
        """The fit that uses only these features."""
        columns = self.data.columns(np.flatnonzero(is_working))
        self._features = refuse_overflow(math.sqrt(self.C) * columns.T[:, self.rows]).T
        fit = super()._search(theta, start, polish)
        coef = np.zeros(len(is_working))
        coef[is_working] = fit.coef
        return replace(fit, coef=coef)

    def _methods(self, start: Fit | None) -> Iterator[Attempt]:
        if is_wide((len(self.y), max(self._features.shape[1], SMALL))):
            yield Attempt(dual_newton, start=start)
        yield Attempt(interior_point)


def training_set(
    data: DataMatrix, y: np.ndarray, w: np.ndarray, options: FitOptions
) -> TrainingSet:
    """The kind of training set that `options` call for."""
    return (SparseTrainingSet if options.l1_penalty else TrainingSet)(data, y, w, options)


def sparse_path(
    training: SparseTrainingSet,
    theta: float,
    ridge: float,
    sizes: Sequence[int],
    most: int | None,
    weights: np.ndarray | None = None,
) -> list[Solved]:
    """An elastic-net fit for each of the increasing `sizes`, none with more than `most` features.

    Each L1 penalty is the pull that just `size` features exceed under the last fit's forces. So it
    needs no units, and comes from the training rows alone. The forces relax as features come into
    use, so a fit usually has fewer than `size`. `ridge` has no units either: it multiplies the
    features' variance, under the samples' own `weights`.
    """
    steps: list[Solved] = []
    fit = None
    for size in sizes:
        l1_penalty, strongest = _threshold(training, fit, size)
        columns = training.data.columns(strongest)
        deviations = columns - np.average(columns, axis=0, weights=weights)
        variance = np.average(deviations**2, axis=0, weights=weights).mean()
        penalty = ridge * training.C**1.5 * variance or 1.0
        while True:
            training = training.with_penalties(penalty, l1_penalty)
            fit = training.solve(theta, fit, polish=False)
            if most is None or np.count_nonzero(fit.coef) <= most:
                break
            l1_penalty = RAISE * max(l1_penalty, _threshold(training, fit, most)[0])
        steps.append((training, fit))
    return steps


def _threshold(training: SparseTrainingSet, fit: Fit | None, size: int) -> tuple[float, np.ndarray]:
    """The pull that `size` features exceed, and those features."""
    pulls = training.pulls(fit)
    order = np.argpartition(-pulls, size)
    return float(pulls[order[size]]), order[:size]
