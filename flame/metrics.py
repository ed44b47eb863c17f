"""The paper's five measures of a linear classifier."""

import numpy as np
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in
from flame._ranks import opposed_share

__all__ = ["angle", "dispersion", "intercept_deviation", "rank_comp", "within_class_error"]


def _finite(values: ArrayLike) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    if not np.isfinite(array).all():
        raise ValueError("The input contains NaN or infinity.")
    return array


def _pair(a: ArrayLike, b: ArrayLike) -> np.ndarray:
    first, second = (np.atleast_1d(_finite(v).squeeze()) for v in (a, b))
    if first.ndim != 1 or first.shape != second.shape:
        raise ValueError(
            f"Expected two vectors of one length, got shapes {np.shape(a)} and {np.shape(b)}."
        )
    return np.array([first, second])


def _unit(rows: np.ndarray) -> np.ndarray:
    norms = np.linalg.norm(rows, axis=1, keepdims=True)
    if not norms.all():
        raise ValueError("A zero vector has no direction.")
    return rows / norms


def within_class_error(y_true: ArrayLike, y_pred: ArrayLike) -> float:
    """The mean of the classes' error rates, so that a small class counts as much as a large one.

    Parameters
    ----------
    y_true : array-like of shape (n,)
        The true labels.
    y_pred : array-like of shape (n,)
        The predicted labels.

    Examples
    --------
    >>> flame.metrics.within_class_error(["ill", "well", "well", "well"], ["well"] * 4)
    0.5
    """
    truth, predicted = np.asarray(y_true), np.asarray(y_pred)
    if truth.ndim != 1 or truth.shape != predicted.shape or not truth.size:
        raise ValueError(
            f"Expected two non-empty label vectors of one length, got shapes {truth.shape} and "
            f"{predicted.shape}."
        )
    return float(np.mean([np.mean(predicted[truth == c] != c) for c in np.unique(truth)]))


def intercept_deviation(intercept: ArrayLike, reference: ArrayLike = 0.0) -> np.ndarray:
    """``|intercept - reference|``, elementwise. Both must belong to directions of one length.

    Parameters
    ----------
    intercept : float or array-like
        The fitted intercept.
    reference : float or array-like
        The intercept to compare with, such as the Bayes rule's.

    Examples
    --------
    >>> flame.metrics.intercept_deviation([-1.5, 0.5]).tolist()
    [1.5, 0.5]
    """
    return np.abs(_finite(intercept) - _finite(reference))


def angle(a: ArrayLike, b: ArrayLike) -> float:
    """The angle between two vectors, from 0 to 180 degrees. Accurate for tiny angles too.

    Parameters
    ----------
    a : array-like of shape (d,)
        One direction.
    b : array-like of shape (d,)
        The other.

    Examples
    --------
    >>> round(flame.metrics.angle([1, 0], [2, 2]), 6)
    45.0
    """
    u, v = _unit(_pair(a, b))
    return float(np.degrees(2 * np.arctan2(np.linalg.norm(u - v), np.linalg.norm(u + v))))


def dispersion(directions: ArrayLike) -> float:
    """The trace of the sample covariance of the rows, after scaling each to unit length.

    Parameters
    ----------
    directions : array-like of shape (fits, d)
        One direction a row, from at least two fits.

    Examples
    --------
    >>> flame.metrics.dispersion([[1, 0], [3, 0]]), flame.metrics.dispersion([[1, 0], [0, 1]])
    (0.0, 1.0)
    """
    rows = _finite(directions)
    if rows.ndim == 3 and rows.shape[1] == 1:  # a list of coef_ arrays
        rows = rows[:, 0]
    if rows.ndim != 2 or len(rows) < 2:
        raise ValueError(f"Expected at least two directions, one a row; got shape {rows.shape}.")
    return float(_unit(rows).var(axis=0, ddof=1).sum())


@parameters_as_in(angle)
def rank_comp(a: ArrayLike, b: ArrayLike) -> float:
    """The share of pairs of features that `a` and `b` order oppositely by absolute weight.

    A pair that is tied in either vector is no disagreement. Takes O(d log² d) time.

    Examples
    --------
    >>> flame.metrics.rank_comp([4, 3, 2, 1], [2, -3, 4, 1])  # three of the six pairs
    0.5
    """
    return opposed_share(*np.abs(_pair(a, b)))
