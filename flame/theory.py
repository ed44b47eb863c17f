"""Closed forms from the paper's theorems. Nothing here calls a solver."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import norm

from flame._checks import check_positive, check_thetas
from flame._loss import loss

__all__ = [
    "HDLSS",
    "conditional_risk",
    "dwd_intercept_bound",
    "gaussian_gamma",
    "imbalanced_norm",
    "minimal_risk",
    "psi",
    "risk_minimizer",
]


def _probabilities(p: ArrayLike) -> np.ndarray:
    values = np.asarray(p, dtype=float)
    if not ((values >= 0) & (values <= 1)).all():
        raise ValueError("A probability must be in [0, 1].")
    return values


def _kink(theta: ArrayLike) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return 1 / check_thetas(theta)


def conditional_risk(f: ArrayLike, p: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The expected loss of the score `f` at a point that is positive with probability `p`."""
    p = _probabilities(p)
    return p * loss(f, theta, C) + (1 - p) * loss(np.negative(f), theta, C)


def risk_minimizer(p: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The score of least conditional risk: the signed root of the odds, capped at the kink."""
    p = _probabilities(p)
    with np.errstate(divide="ignore"):
        size = np.sqrt(np.maximum(p, 1 - p) / np.minimum(p, 1 - p))
    return np.sign(2 * p - 1) * np.minimum(size, _kink(theta)) / np.sqrt(check_positive("C", C))


def minimal_risk(p: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The least conditional risk: H in the journal's Proposition 3."""
    p, theta = _probabilities(p), check_thetas(theta)
    q = np.minimum(p, 1 - p)
    capped = q * (2 - theta + 1 / np.maximum(theta, 1e-300))
    free = 2 * q - theta + 2 * np.sqrt(p * (1 - p))
    return np.sqrt(check_positive("C", C)) * np.where(q < theta**2 / (1 + theta**2), capped, free)


def psi(gamma: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The psi-transform: ``psi(excess error)`` is at most the excess FLAME risk."""
    return loss(0, theta, C) - minimal_risk((1 + np.asarray(gamma)) / 2, theta, C)


def gaussian_gamma(distance: ArrayLike) -> np.ndarray:
    """Theorem 3's gamma, for a Gaussian majority `distance` (Mahalanobis) from the minority mean.

    It is the least probability of a half-space whose edge passes through that mean.
    """
    return norm.sf(distance)


def dwd_intercept_bound(m: ArrayLike, gamma: ArrayLike, C: float = 1.0) -> np.ndarray:
    """Theorem 3's upper bound on DWD's score at the minority mean. Valid once ``gamma * m > 1``."""
    return -np.sqrt(_probabilities(gamma) * np.asarray(m) / check_positive("C", C))


def imbalanced_norm(
    distance: ArrayLike, m: ArrayLike, theta: ArrayLike, penalty: float, C: float = 1.0
) -> np.ndarray:
    """The length of the penalised direction for large `m` and a standard Gaussian majority.

    This is Theorems 4 and 5 solved for that case. The minority mean, `distance` away, is
    compared with the mean of the nearest ``1 / (theta^2 m)`` of the majority. If it lies no
    farther out, the direction is 0.
    """
    share = np.minimum(_kink(theta) ** 2 / np.asarray(m), 1)
    excess = np.maximum(np.asarray(distance) - norm.pdf(norm.isf(share)) / share, 0)
    return (
        check_positive("C", C) * excess / ((1 + np.asarray(m)) * check_positive("penalty", penalty))
    )


@dataclass(frozen=True)
class HDLSS:
    """The limit of Theorem 6, in which each class is a regular simplex.

    Parameters
    ----------
    n_plus, n_minus : int
        The class sizes, the first no larger than the second.
    mu2, sigma2, tau2 : float
        The squared distance between the class means, and each class's total variance, over d.
    dC : float
        The dimension times C, on which alone the limit depends.
    """

    n_plus: int
    n_minus: int
    mu2: float
    sigma2: float
    tau2: float
    dC: float

    def __post_init__(self) -> None:
        for name in ("n_plus", "n_minus", "sigma2", "tau2", "dC"):
            check_positive(name, getattr(self, name))
        if self.n_plus > self.n_minus or not self.mu2 >= 0:
            raise ValueError("Theorem 6 needs n_plus <= n_minus and mu2 >= 0.")

    @property
    def nu(self) -> float:
        """The distance between the two sample means, over the root of d."""
        return (self.mu2 + self.sigma2 / self.n_plus + self.tau2 / self.n_minus) ** 0.5

    @property
    def breakpoints(self) -> tuple[float, float]:
        """The values of theta between the first and second, and second and third intervals."""
        length = self.nu * self.dC**0.5
        return (1 + (self.n_plus / self.n_minus) ** 0.5) / length, 2 / length

    def position(self, theta: ArrayLike) -> np.ndarray:
        """Where the boundary lies, from 0 at the minority's sample mean to 1 at the majority's.

        This is the paper's formula, which needs ``nu * sqrt(dC) >= 1 + sqrt(m)``.
        """
        dwd = 1 / (1 + (self.n_minus / self.n_plus) ** 0.5)
        return np.clip(1 - _kink(theta) / (self.nu * self.dC**0.5), dwd, 0.5)

    def threshold(self, theta: ArrayLike) -> np.ndarray:
        """The `mu2` above which new minority points are classified correctly. May be negative."""
        own, other = self.sigma2 / self.n_plus, self.tau2 / self.n_minus
        half = _kink(theta) / (2 * self.dC**0.5)
        T = (half + np.sqrt(half**2 + own)) ** 2 - own
        return np.clip(T, own, own * (self.n_minus / self.n_plus) ** 0.5) - other

    def margins(self, theta: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The margins of a new minority point and a new majority point, over the root of d."""
        a = self.nu * self.position(theta)
        own, other = self.sigma2 / self.n_plus, self.tau2 / self.n_minus
        return a - own / self.nu, self.nu - a - other / self.nu
