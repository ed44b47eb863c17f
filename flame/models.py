"""The paper's Gaussian models, with their Bayes rules and exact test errors."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from flame._docstrings import parameters_as_in

__all__ = ["GaussianModel", "correlated", "spherical"]


class GaussianModel:
    """Two classes, N(+mean, S) and N(-mean, S), where S has blocks of equal correlation.

    No d x d matrix is ever formed: a block is independent noise plus one shared factor.

    Parameters
    ----------
    mean : array-like of shape (d,)
        The mean of the class labelled +1.
    blocks : sequence of int, optional
        The sizes of the blocks, adding up to d. By default there is one.
    rho : float in [0, 1)
        The correlation within a block. Every variance is 1.

    Attributes
    ----------
    bayes_direction : ndarray of shape (d,)
        The unit normal of the Bayes rule for equal priors, whose intercept is 0. Entries that
        are equal in theory are exactly equal here.
    distance : float
        The Mahalanobis distance between the class means (not its square).

    Examples
    --------
    >>> model = flame.models.GaussianModel([1.0, 0.0])
    >>> X, y = model.sample(np.random.default_rng(0), 5, 20)
    >>> X.shape, round(float(model.error(model.bayes_direction, 0)), 3)
    ((25, 2), 0.159)
    """

    def __init__(
        self, mean: ArrayLike, blocks: Sequence[int] | None = None, rho: float = 0.0
    ) -> None:
        self.mean, self.rho = np.array(mean, dtype=float), rho
        if self.mean.ndim != 1 or not np.isfinite(self.mean).all() or not self.mean.any():
            raise ValueError("mean must be a finite vector other than zero.")
        self.blocks = np.array([self.mean.size] if blocks is None else blocks)
        if self.blocks.sum() != self.mean.size or (self.blocks < 1).any():
            raise ValueError(f"blocks must be positive and add up to d = {self.mean.size}.")
        if not 0 <= rho < 1:
            raise ValueError(f"rho must be in [0, 1), got {rho!r}.")
        shared = rho * self._block_sums(self.mean) / (1 - rho + rho * self.blocks)
        solved = (self.mean - np.repeat(shared, self.blocks)) / (1 - rho)  # Sherman-Morrison
        self.bayes_direction = solved / np.linalg.norm(solved)
        self.distance = 2 * float(np.sqrt(self.mean @ solved))

    def _block_sums(self, vectors: np.ndarray) -> np.ndarray:
        return np.add.reduceat(vectors, np.cumsum(self.blocks) - self.blocks, axis=-1)

    def sample(
        self, rng: np.random.Generator, n_plus: int, n_minus: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """Draw X and y: `n_plus` rows labelled +1, then `n_minus` labelled -1.

        Parameters
        ----------
        rng : numpy.random.Generator
            The source of randomness.
        n_plus : int
            The size of the class labelled +1.
        n_minus : int
            The size of the class labelled -1.
        """
        y = np.repeat([1, -1], [n_plus, n_minus])
        X = rng.standard_normal((y.size, self.mean.size))
        if self.rho:
            factors = np.sqrt(self.rho) * rng.standard_normal((y.size, self.blocks.size))
            X = np.sqrt(1 - self.rho) * X + np.repeat(factors, self.blocks, axis=1)
        return X + y[:, None] * self.mean, y

    def error(self, coefs: ArrayLike, intercepts: ArrayLike) -> np.ndarray:
        """The exact within-class test error of each rule ``sign(x @ coef + intercept)``.

        Parameters
        ----------
        coefs : array-like of shape (d,) or (k, d)
            The direction of each rule.
        intercepts : float or array-like of shape (k,)
            The intercept of each rule.
        """
        coefs, intercepts = np.asarray(coefs, dtype=float), np.asarray(intercepts, dtype=float)
        variance = (1 - self.rho) * np.sum(coefs**2, axis=-1)
        variance += self.rho * np.sum(self._block_sums(coefs) ** 2, axis=-1)
        spread, signal = np.maximum(np.sqrt(variance), 1e-150), coefs @ self.mean
        return (ndtr(-(signal + intercepts) / spread) + ndtr(-(signal - intercepts) / spread)) / 2


def spherical(d: int, distance: float = 5.4) -> GaussianModel:
    """The model of Figure 5: identity covariance, and a mean along (d, d - 1, ..., 1).

    Parameters
    ----------
    d : int
        The number of features.
    distance : float
        The Mahalanobis distance between the class means.

    Examples
    --------
    >>> flame.models.spherical(2, distance=2 * 5**0.5).mean.round(6).tolist()
    [2.0, 1.0]
    """
    return _at_distance(np.arange(d, 0, -1), None, 0.0, distance)


@parameters_as_in(spherical)
def correlated(blocks: Sequence[int], rho: float = 0.8, distance: float = 5.4) -> GaussianModel:
    """The models of Section 6.3: ``sum(blocks)`` features, and a mean along (75, ..., 1, 0, ...).

    The paper's are ``correlated([300], rho=0)``, ``correlated([300])`` and
    ``correlated([150, 100, 25, 15, 10])``.

    Parameters
    ----------
    blocks : sequence of int
        The size of each block of correlated features.
    rho : float in [0, 1)
        The correlation within a block.

    Examples
    --------
    >>> model = flame.models.correlated([150, 100, 25, 15, 10])
    >>> model.mean.shape, round(model.distance, 6)
    ((300,), 5.4)
    """
    return _at_distance(np.maximum(75 - np.arange(sum(blocks)), 0), blocks, rho, distance)


def _at_distance(
    shape: np.ndarray, blocks: Sequence[int] | None, rho: float, distance: float
) -> GaussianModel:
    return GaussianModel(shape * distance / GaussianModel(shape, blocks, rho).distance, blocks, rho)
