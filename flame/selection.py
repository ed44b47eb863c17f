"""Choosing theta: cross-validation, the equal-trade-off rule and the paper's Algorithm 1."""

import warnings
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import StratifiedKFold, check_cv

from flame._inputs import theta_grid, threads_for, two_classes
from flame._solvers.problem import Fit
from flame._task import Settings, Task
from flame.metrics import rank_comp

__all__ = ["CrossValidation", "cross_validate_path", "equal_tradeoff"]

TRADEOFF_GRID = np.linspace(0, 1, 21)
ADAPTIVE_TOLERANCE, ADAPTIVE_LIMIT = 1e-6, 1000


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


def cross_validate_path(
    X: ArrayLike, y: ArrayLike, thetas: ArrayLike, cv: Any = 5, C: float | str = "auto"
) -> CrossValidation:
    """Cross-validate :func:`flame.flame_path`, with one Gram matrix for all folds.

    Parameters
    ----------
    X, y, thetas
        As in :func:`flame.flame_path`.
    C : float or "auto"
        "auto" is computed on each training fold.
    cv : int, splitter or iterable of (train, test)
        A number means that many stratified folds, unshuffled.

    Returns
    -------
    CrossValidation
    """
    grid = theta_grid(thetas)
    design, signs, _ = two_classes(X, y)
    with threads_for(design):
        task = Task(design, signs, np.ones(len(signs)), Settings(C))
        return _cross_validate(task, grid, check_cv(cv, signs, classifier=True))


def _cross_validate(task: Task, thetas: np.ndarray, splitter: Any) -> CrossValidation:
    X, n = task.design.X, task.design.X.shape[0]
    y, w = np.zeros(n), np.zeros(n)
    y[task.rows], w[task.rows] = task.y, task.w
    coefs, missed, tested = [], np.zeros((2, len(thetas))), np.zeros((2, 1))
    for train, test in splitter.split(task.y, task.y):
        train, test = task.rows[train], task.rows[test]
        fold = Task(task.design, y, w * np.bincount(train, minlength=n), task.settings)
        directions, intercepts = fold.hyperplanes(fold.path(thetas))
        wrong = (X[test] @ directions.T + intercepts > 0) != (y[test, None] > 0)
        by_class = w[test] * [y[test] < 0, y[test] > 0]
        missed, tested = missed + by_class @ wrong, tested + by_class.sum(axis=1, keepdims=True)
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
        Increasing.
    errors, rank_comps : array-like of shape (k,)
        The two measures at each theta.
    """
    grid, curves = theta_grid(thetas), [np.asarray(c, dtype=float) for c in (errors, rank_comps)]
    if (np.diff(grid) <= 0).any():
        raise ValueError("thetas must be increasing.")
    if any(c.shape != grid.shape or not np.isfinite(c).all() for c in curves):
        raise ValueError("errors and rank_comps need one finite value for each theta.")
    error, rank = ((c - c.min()) / np.ptp(c) if np.ptp(c) > 1e-12 else 0 * c for c in curves)
    excess = error - rank
    k = np.flatnonzero(excess[:-1] * excess[1:] < 0)
    crossings = grid[k] + np.diff(grid)[k] * excess[k] / (excess[k] - excess[k + 1])
    candidates = np.sort(np.append(grid, crossings))
    worse = np.maximum(np.interp(candidates, grid, error), np.interp(candidates, grid, rank))
    return float(candidates[np.argmax(worse <= worse.min() + 1e-12)])


def _tradeoff_fit(task: Task, cv: Any, random_state: Any) -> tuple[float, Fit]:
    """Equal trade-off between cross-validated error and RankComp against DWD."""
    if isinstance(cv, Integral):
        smaller = min(np.sum(task.y > 0), np.sum(task.y < 0))
        if smaller < 2:
            raise ValueError('theta="tradeoff" cross-validates, so each class needs two samples.')
        cv = StratifiedKFold(min(cv, smaller), shuffle=True, random_state=random_state)
    errors = _cross_validate(task, TRADEOFF_GRID, check_cv(cv)).errors
    fits = task.path(TRADEOFF_GRID)
    coefs, _ = task.hyperplanes(fits)
    theta = equal_tradeoff(TRADEOFF_GRID, errors, [rank_comp(c, coefs[0]) for c in coefs])
    return theta, task.solve(theta, fits[np.searchsorted(TRADEOFF_GRID, theta, side="right") - 1])


def _adaptive_fit(task: Task, steps: int | None) -> tuple[float, Fit]:
    """Algorithm 1: move the kink to where as much of the majority as of the minority has loss."""
    theta, fit = 0.0, task.solve(0.0)
    for _ in range(steps or ADAPTIVE_LIMIT):
        margin = _matching_margin(task.y * (fit.scores + fit.beta), task.y, task.w)
        previous, theta = theta, max(theta, 1 / max(margin, 1.0))
        fit = task.solve(theta, fit)
        if theta - previous < ADAPTIVE_TOLERANCE:
            return theta, fit
    if steps is None:
        message = f"The adaptive theta still moved by {theta - previous:.1e} at the last step."
        warnings.warn(message, ConvergenceWarning, stacklevel=2)
    return theta, fit


def _matching_margin(u: np.ndarray, y: np.ndarray, w: np.ndarray) -> float:
    """The margin within which the majority weighs as much as the whole minority."""
    positive, negative = w @ (y > 0), w @ (y < 0)
    if np.isclose(positive, negative, rtol=1e-9, atol=0):
        return float(u.max())  # neither class is the majority, so no point is to be dropped
    majority = y == np.sign(positive - negative)
    order = np.argsort(u[majority])
    reached = np.searchsorted(np.cumsum(w[majority][order]), min(positive, negative) * (1 - 1e-10))
    return float(u[majority][order[reached]])
