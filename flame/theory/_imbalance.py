"""Theorems 3 to 5: a fixed minority and a growing majority."""

import warnings

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, linprog
from scipy.stats import norm

from flame._docstrings import parameters_as_in
from flame._loss import loss
from flame._validation.parameters import check_positive
from flame.theory._fisher import probabilities
from flame.theory._loss import kink

#: The large-m formula takes the majority's margins to be nearly equal. It is trusted while the
#: score changes, from the majority's centre to the minority's, by at most this part of a margin.
LARGEST_TILT = 0.5


def gaussian_gamma(distance: ArrayLike) -> np.ndarray:
    """Theorem 3's gamma for a Gaussian majority.

    It is the least probability of a half-space whose edge passes through the minority's mean.

    Parameters
    ----------
    distance : array-like
        The Mahalanobis distance of the minority's mean from the majority's.

    Examples
    --------
    >>> flame.theory.gaussian_gamma([0, 1.5]).round(4).tolist()
    [0.5, 0.0668]
    """
    return norm.sf(_at_least("distance", distance, 0))


@parameters_as_in(loss)
def dwd_intercept_bound(m: ArrayLike, gamma: ArrayLike, C: float = 1.0) -> np.ndarray:
    """Theorem 3's upper bound on DWD's score at the minority's mean: ``-sqrt(gamma * m / C)``.

    It warns if ``gamma * m <= 1`` anywhere, since the score can exceed the bound there.

    Parameters
    ----------
    m : array-like
        The imbalance: the size of the majority over that of the minority.
    gamma : array-like
        The least share of the majority in a half-space whose edge passes through that mean. With
        a sample's own share the bound is exact; with a population's it holds for large `m`.

    Examples
    --------
    >>> float(flame.theory.dwd_intercept_bound(200, gamma=0.5, C=4))
    -5.0
    """
    outnumbering = probabilities(gamma) * _at_least("m", m, 0)
    bound = -np.sqrt(outnumbering / check_positive("C", C))
    if np.any(outnumbering <= 1):
        warnings.warn("Theorem 3's bound is only guaranteed where gamma * m > 1.", stacklevel=2)
    return bound


def zonoid_depth(point: ArrayLike, cloud: ArrayLike) -> float:
    """The largest share of `cloud` whose mean is `point`. Fractions of a row may be taken.

    It is 0 outside the convex hull of `cloud`, and 1 at its mean. Let p be the depth of the
    minority's mean in the majority, and let p < 1. Then the zero direction is optimal for FLAME
    if and only if ``theta**2 * p * m >= 1``.

    Parameters
    ----------
    point : array-like of shape (d,)
        The point whose depth is wanted.
    cloud : array-like of shape (n, d)
        The sample in which it lies.

    Examples
    --------
    All of the row at 1 and a third of the row at -1 have mean 1/2:

    >>> round(flame.theory.zonoid_depth([0.5], [[-1], [1]]), 4)
    0.6667
    """
    centre, rows = np.asarray(point, dtype=float), np.asarray(cloud, dtype=float)
    if rows.ndim != 2 or rows.size == 0 or centre.shape != rows.shape[1:]:
        raise ValueError(
            f"point needs shape (d,) and cloud (n, d), got {centre.shape} and {rows.shape}."
        )
    offsets = rows - centre
    if not np.isfinite(offsets).all():
        raise ValueError("point and cloud must be finite.")
    # The depth has no units, but the tolerances of a linear program do.
    widths = np.abs(offsets).max(axis=0)
    offsets /= np.where(widths > 0, widths, 1)
    program = linprog(
        -np.ones(len(rows)), A_eq=offsets.T, b_eq=np.zeros_like(centre), bounds=(0, 1)
    )
    if not program.success:
        raise RuntimeError(f"The depth could not be computed: {program.message}")
    return float(np.clip(program.x, 0, 1).mean())


def gaussian_depth(distance: float) -> float:
    """The limit of :func:`zonoid_depth` in a large Gaussian cloud.

    It is the probability of the standard normal tail whose mean is `distance`.

    Parameters
    ----------
    distance : float
        The Mahalanobis distance of the point from the cloud's mean.

    Examples
    --------
    >>> round(flame.theory.gaussian_depth(1.5), 3)
    0.166
    """
    target = float(_at_least("distance", distance, 0))
    smallest = np.finfo(float).tiny
    if target >= _tail_mean(smallest):
        return 0.0
    log_share = brentq(lambda log: _tail_mean(np.exp(log)) - target, np.log(smallest), 0)
    return float(np.exp(log_share))


@parameters_as_in(loss)
def imbalanced_norm(
    distance: ArrayLike, m: ArrayLike, theta: ArrayLike, penalty: float, C: float = 1.0
) -> np.ndarray:
    """The length of the penalised direction for large `m` and a standard Gaussian majority.

    This is the repair of Theorems 4 and 5 solved for that case. The minority's mean is compared
    with the mean of the nearest ``1 / (theta^2 m)`` of the majority. If it lies no farther out,
    the direction is 0. It warns if `m` is too small for this penalty and C: the formula needs a
    direction so short that the majority's margins are nearly equal.

    Parameters
    ----------
    distance : array-like
        The distance of the minority's mean from the majority's.
    m : array-like
        The imbalance, at least 1.
    penalty : float
        The paper's lambda, which multiplies half the squared length of the direction.

    Examples
    --------
    >>> flame.theory.imbalanced_norm([1.5, 5], m=100, theta=1, penalty=1).round(4).tolist()
    [0.0, 0.0231]
    """
    distance, m = _at_least("distance", distance, 0), _at_least("m", m, 1)
    C, penalty = check_positive("C", C), check_positive("penalty", penalty)
    share = np.minimum(kink(theta) ** 2 / m, 1)
    length = C * np.maximum(distance - _tail_mean(share), 0) / ((1 + m) * penalty)
    majority_margin = np.sqrt(share * m / C)
    if np.any(length * np.maximum(distance, 1) > LARGEST_TILT * majority_margin):
        message = "m is too small for the large-m length at this penalty and C."
        warnings.warn(message, stacklevel=2)
    return length


def _tail_mean(share: ArrayLike) -> np.ndarray:
    """The mean of the largest `share` of a standard normal variable."""
    return norm.pdf(norm.isf(share)) / share


def _at_least(name: str, values: ArrayLike, least: float) -> np.ndarray:
    numbers = np.asarray(values, dtype=float)
    if not (numbers >= least).all():
        raise ValueError(f"{name} must be at least {least}, got {values!r}.")
    return numbers
