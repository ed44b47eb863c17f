"""Fisher consistency: the conditional risk, its minimiser and the psi-transform."""

import numpy as np
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in
from flame._loss import loss
from flame._validation.parameters import check_positive, check_thetas
from flame.theory._loss import kink


@parameters_as_in(loss)
def conditional_risk(f: ArrayLike, p: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The expected loss of a score at one point: ``p * loss(f) + (1 - p) * loss(-f)``.

    Parameters
    ----------
    f : array-like
        The score.
    p : array-like
        The probability that the point is positive, which the book calls eta.

    Examples
    --------
    >>> flame.theory.conditional_risk([0, 1, 2], 0.8, theta=0).round(3).tolist()
    [2.0, 1.4, 1.2]
    """
    p = probabilities(p)
    # A label that never occurs costs nothing, even at an infinite score.
    if_positive = np.where(p > 0, loss(f, theta, C), 0)
    if_negative = np.where(p < 1, loss(np.negative(f), theta, C), 0)
    return p * if_positive + (1 - p) * if_negative


@parameters_as_in(conditional_risk)
def risk_minimizer(p: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The score of least conditional risk: the signed root of the odds, capped at the kink.

    Where several scores are best, which happens at ``p`` = 0, 1/2 and 1, it is the one nearest
    to 0. At ``p`` = 0 or 1 DWD's risk falls for ever, and the result is infinite.

    Examples
    --------
    >>> flame.theory.risk_minimizer(0.9, theta=[0, 0.5, 1]).round(3).tolist()
    [3.0, 2.0, 1.0]
    """
    p = probabilities(p)
    with np.errstate(divide="ignore"):
        root_odds = np.sqrt(np.maximum(p, 1 - p) / np.minimum(p, 1 - p))
    size = np.minimum(root_odds, kink(theta)) / np.sqrt(check_positive("C", C))
    return np.sign(2 * p - 1) * size


@parameters_as_in(conditional_risk)
def minimal_risk(p: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The least conditional risk: H in the journal's Proposition 3.

    Examples
    --------
    >>> flame.theory.minimal_risk(0.8, theta=[0, 1]).round(3).tolist()
    [1.2, 0.4]
    """
    p, theta = probabilities(p), check_thetas(theta)
    rarer = np.minimum(p, 1 - p)
    is_capped = rarer <= theta**2 / (1 + theta**2)
    capped = rarer * (2 - theta + 1 / np.maximum(theta, np.finfo(float).tiny))
    free = 2 * rarer - theta + 2 * np.sqrt(p * (1 - p))
    return np.sqrt(check_positive("C", C)) * np.where(is_capped, capped, free)


@parameters_as_in(loss)
def psi(gamma: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The psi-transform: ``psi(excess error)`` is at most the excess FLAME risk.

    Parameters
    ----------
    gamma : array-like
        The excess error, from -1 to 1, which the book calls epsilon. Its sign has no effect.

    Examples
    --------
    >>> flame.theory.psi(0.6, theta=[0, 1]).round(3).tolist()
    [0.8, 0.6]
    """
    excess = np.asarray(gamma, dtype=float)
    if not (np.abs(excess) <= 1).all():
        raise ValueError(f"The argument of psi must be in [-1, 1], got {gamma!r}.")
    return loss(0, theta, C) - minimal_risk((1 + excess) / 2, theta, C)


def probabilities(p: ArrayLike) -> np.ndarray:
    """`p` as floats, each in [0, 1]."""
    values = np.asarray(p, dtype=float)
    if not ((values >= 0) & (values <= 1)).all():
        raise ValueError("A probability must be in [0, 1].")
    return values
