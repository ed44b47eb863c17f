"""The two rules that choose theta: the paper's Algorithm 1, and the preprint's equal trade-off.

The second needs cross-validation along theta, in which one Gram matrix serves all the folds.
"""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from sklearn.exceptions import ConvergenceWarning

from flame._fitting.folds import Folds
from flame._fitting.training_set import TrainingSet
from flame._ranks import opposed_share
from flame._solvers.problem import Fit
from flame._validation.parameters import theta_grid

ADAPTIVE_TOLERANCE = 1e-6  # a smaller move of theta is within the error of the margins
ADAPTIVE_LIMIT = 1000  # steps; theta can creep towards its limit for ever
ROUNDING = 1e-10  # sums of weights that agree to this relative accuracy count as equal
TRADEOFF_GRID = np.linspace(0, 1, 21)


def adaptive_fit(training: TrainingSet, steps: int | None) -> tuple[float, Fit]:
    """Algorithm 1: move the kink to where as much of the majority as of the minority has loss."""
    theta, fit = 0.0, training.solve(0.0)
    for _ in range(steps or ADAPTIVE_LIMIT):
        margin = _matching_margin(fit.margins(training.y), training.y, training.w)
        previous, theta = theta, max(theta, 1 / max(margin, 1.0))
        fit = training.solve(theta, fit)
        if theta - previous < ADAPTIVE_TOLERANCE:
            return theta, fit
    if steps is None:
        message = f"The adaptive theta still moved by {theta - previous:.1e} at the last step."
        warnings.warn(message, ConvergenceWarning, stacklevel=2)
    return theta, fit


def _matching_margin(u: np.ndarray, y: np.ndarray, w: np.ndarray) -> float:
    """The margin within which the majority weighs as much as the whole minority."""
    positive, negative = w @ (y > 0), w @ (y < 0)
    if math.isclose(positive, negative, rel_tol=10 * ROUNDING):
        return float(u.max())  # neither class is the majority, so no point is to be dropped
    in_majority = y == np.sign(positive - negative)
    share = min(positive, negative) / max(positive, negative) * (1 - ROUNDING)
    return float(np.quantile(u[in_majority], share, weights=w[in_majority], method="inverted_cdf"))


@dataclass(frozen=True)
class CrossValidation:
    """What :func:`cross_validate_path` returns.

    Attributes
    ----------
    thetas : ndarray of shape (k,)
    errors : ndarray of shape (k,)
        The within-class error of the held-out predictions, pooled over the folds.
    coefs : ndarray of shape (folds, k, d)
        The direction fitted on each training fold.
    """

    thetas: np.ndarray
    errors: np.ndarray
    coefs: np.ndarray


def cross_validate(training: TrainingSet, thetas: np.ndarray, folds: Folds) -> CrossValidation:
    """Fit the path on each training fold, and count the weighted mistakes on its test fold."""
    X = training.data.X
    y, w = training.padded(training.y), training.padded(training.w)

    coefs = []
    missed = np.zeros((2, len(thetas)))  # by class and theta
    tested = np.zeros((2, 1))
    for train, test in folds:
        fold_weights = w * np.bincount(train, minlength=len(w))
        fold = type(training)(training.data, y, fold_weights, training.options)
        directions, intercepts = fold.hyperplanes(fold.path(thetas))
        wrong = (X[test] @ directions.T + intercepts > 0) != (y[test, None] > 0)
        weights_by_class = w[test] * [y[test] < 0, y[test] > 0]
        missed += weights_by_class @ wrong
        tested += weights_by_class.sum(axis=1, keepdims=True)
        coefs.append(directions)
    if not tested.all():
        raise ValueError("The test folds must between them hold both classes.")
    return CrossValidation(thetas, (missed / tested).mean(axis=0), np.array(coefs))


def equal_tradeoff(thetas: ArrayLike, errors: ArrayLike, rank_comps: ArrayLike) -> float:
    """The theta at which error and RankComp, each rescaled to [0, 1], are equal.

    The curves are joined by straight lines, and the answer is where the higher of the two is
    lowest; of several such points, the one nearest DWD. For a falling and a rising curve that is
    their crossing, and of several crossings it is the lowest. A flat curve counts as 0, so the
    other alone decides.

    Parameters
    ----------
    thetas : array-like of shape (k,)
        The values of theta, in increasing order.
    errors : array-like of shape (k,)
        The within-class error at each theta.
    rank_comps : array-like of shape (k,)
        RankComp at each theta.

    Examples
    --------
    >>> flame.selection.equal_tradeoff([0, 1], errors=[0.2, 0.1], rank_comps=[0, 0.3])
    0.5
    """
    grid, curves = theta_grid(thetas), [np.asarray(c, dtype=float) for c in (errors, rank_comps)]
    if (np.diff(grid) <= 0).any():
        raise ValueError("thetas must be increasing.")
    if any(c.shape != grid.shape or not np.isfinite(c).all() for c in curves):
        raise ValueError("errors and rank_comps need one finite value for each theta.")
    error, rank = (
        (c - c.min()) / np.ptp(c) if np.ptp(c) > 1e-12 else np.zeros_like(c) for c in curves
    )
    excess = error - rank
    k = np.flatnonzero(excess[:-1] * excess[1:] < 0)
    crossings = grid[k] + np.diff(grid)[k] * excess[k] / (excess[k] - excess[k + 1])
    candidates = np.sort(np.append(grid, crossings))
    worse = np.maximum(np.interp(candidates, grid, error), np.interp(candidates, grid, rank))
    return float(candidates[np.argmax(worse <= worse.min() + 1e-12)])


def tradeoff_fit(training: TrainingSet, folds: Folds) -> tuple[float, Fit]:
    """Equal trade-off between cross-validated error and RankComp against DWD."""
    errors = cross_validate(training, TRADEOFF_GRID, folds).errors
    fits = training.path(TRADEOFF_GRID)
    coefs, _ = training.hyperplanes(fits)
    rank_comps = [opposed_share(np.abs(coef), np.abs(coefs[0])) for coef in coefs]
    theta = equal_tradeoff(TRADEOFF_GRID, errors, rank_comps)
    just_below = np.searchsorted(TRADEOFF_GRID, theta, side="right") - 1
    return theta, training.solve(theta, fits[just_below])
