"""A data matrix in the forms that the solvers need, each computed at most once."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, sparse
from sklearn.utils import assert_all_finite

from flame._machine.memory import is_wide, require_memory
from flame._machine.threads import single_thread
from flame._validation.data import check_training_data, classes_of

BLOCK = 2**21  # entries of X that are centred at a time: 16 MB, however large X is
NARROWEST_BLOCK = 256  # columns; with fewer, a matrix product runs well below its full speed
LARGEST_SQUARE, SMALLEST_SQUARE = 1e300, 1e-280  # near the ends of a float's range
CENTRING_LOSS = 1e-2  # centring a Gram matrix may cost two digits; beyond that, centre X first
PRODUCT_ERROR = 1e-14  # of a sum of products, relative to the sum of their sizes
WORTH_THREADS = 1e9  # operations a step, below which waking BLAS's threads costs more than it saves
NEVER_THREADED = 1e4  # and below which BLAS does not wake them, so a limit would only take time


def dense(X: Any) -> np.ndarray:
    """`X` as an array, whether or not it is sparse."""
    return X.toarray() if sparse.issparse(X) else X


def _centre(block: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A centred copy and the mean. Taking off a row first makes constant columns exactly 0."""
    centred = np.subtract(block, block[0], order="C")
    mean = np.full(len(block), 1 / len(block)) @ centred
    centred -= mean
    return centred, block[0] + mean


class DataMatrix:
    """Wraps a float64 array or CSR matrix, which it never modifies."""

    def __init__(self, X: Any) -> None:
        self.X = X
        self.is_wide = is_wide(X.shape)
        self._far_from_origin = False

    def _check_range(self, sum_of_squares: float) -> None:
        """Any NaN or infinity ends up in this sum, which saves a pass over X."""
        if not sum_of_squares < LARGEST_SQUARE:
            assert_all_finite(self.X, input_name="X")
            raise ValueError("X is too large to square in floating point. Rescale it.")
        if sum_of_squares < SMALLEST_SQUARE and (self.X.max(axis=0) != self.X.min(axis=0)).sum():
            raise ValueError("X is too small to square in floating point. Rescale it.")

    def _blocks(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The centred columns of X and their means, a block at a time."""
        width = max(BLOCK // self.X.shape[0], NARROWEST_BLOCK)
        for first in range(0, self.X.shape[1], width):
            yield _centre(dense(self.X[:, first : first + width]))

    @cached_property
    def gram(self) -> np.ndarray:
        """Inner products of the centred rows, without a copy of X."""
        with np.errstate(over="ignore", invalid="ignore"):
            gram = dense(self.X @ self.X.T)
            uncentred_trace = gram.trace()
            averaging = np.full(len(gram), 1 / len(gram))
            self._products_with_mean = averaging.dot(gram)
            gram -= self._products_with_mean
            gram -= gram.dot(averaging)[:, None]
            trace = gram.trace()
            self._far_from_origin = not trace > CENTRING_LOSS * uncentred_trace
            if self._far_from_origin:
                gram[:] = 0
                for block, _ in self._blocks():
                    gram += block @ block.T
                trace = gram.trace()
            self._check_range(trace)
        return gram

    @cached_property
    def _reduced(self) -> tuple[np.ndarray, np.ndarray | None, np.ndarray]:
        """The centred rows, the basis that they are written in if d > n, and the mean row."""
        n, d = self.X.shape
        require_memory(n, d)
        with np.errstate(over="ignore", invalid="ignore"):
            centred, mean = _centre(dense(self.X))
            self._check_range(np.vdot(centred, centred))
        if n >= d:
            return centred, None, mean
        basis, triangle = linalg.qr(centred.T, mode="economic", overwrite_a=True)
        return triangle.T, basis, mean

    @property
    def features(self) -> np.ndarray:
        """The centred rows, in at most n coordinates."""
        return self._reduced[0]

    @cached_property
    def mean(self) -> np.ndarray:
        """The mean row."""
        return np.full(self.X.shape[0], 1 / self.X.shape[0]) @ self.X

    def columns(self, chosen: np.ndarray) -> np.ndarray:
        """A centred copy of some columns."""
        if not self.is_wide:
            return self.features[:, chosen]
        require_memory(self.X.shape[0], len(chosen))
        return _centre(dense(self.X[:, chosen]))[0]

    def pulls(self, forces: np.ndarray) -> np.ndarray:
        """``|forces @ X|`` for forces that add up to 0, plus what rounding could hide of it."""
        doubt = PRODUCT_ERROR * np.abs(forces).sum()
        return np.abs(forces @ self.X) + doubt * np.abs(self.mean)

    def from_features(self, coefs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Directions in the original coordinates, and their products with the mean row."""
        _, basis, mean = self._reduced
        directions = coefs if basis is None else coefs @ basis.T
        return directions, directions @ mean

    def from_gram(self, coefs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As `from_features`, for directions given as combinations of the centred rows."""
        if not self._far_from_origin:
            coefs = coefs - coefs.sum(axis=1, keepdims=True) / coefs.shape[1]
            return coefs @ self.X, coefs.dot(self._products_with_mean)
        parts, means = [], []
        for block, mean in self._blocks():
            parts.append(coefs @ block)
            means.append(mean)
        directions = np.hstack(parts)
        return directions, directions @ np.concatenate(means)


def threads_for(data: DataMatrix) -> AbstractContextManager[object]:
    """One BLAS thread, unless the solver's matrices are large enough to gain from more."""
    n, d = data.X.shape
    size = len(data.gram) if data.is_wide else d  # the Gram matrix itself gets every thread
    return single_thread() if NEVER_THREADED < n * size**2 < WORTH_THREADS else nullcontext()


def two_classes(X: ArrayLike, y: ArrayLike) -> tuple[DataMatrix, np.ndarray, np.ndarray]:
    """The data matrix, the labels as -1 and +1, and the two original labels in that order."""
    matrix, labels = check_training_data(X, y)
    classes = classes_of(labels)
    if len(classes) > 2:
        raise ValueError(f"y has {len(classes)} classes, but this function needs exactly two.")
    return DataMatrix(matrix), np.where(labels == classes[1], 1.0, -1.0), classes
