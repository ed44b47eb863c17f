"""From what users pass to what a task needs."""

from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils import check_X_y
from sklearn.utils.multiclass import check_classification_targets

from flame._checks import check_thetas
from flame._design import Design, check_size
from flame._resources import single_thread

ARRAYS: dict[str, Any] = {"accept_sparse": "csr", "dtype": np.float64}


def refuse_if_huge(X: Any) -> None:
    """Look at the shape alone, before anything reads or copies the data."""
    if len(shape := getattr(X, "shape", ())) == 2:
        check_size(shape)


def threads_for(design: Design) -> AbstractContextManager[object]:
    """One BLAS thread, unless the solver's matrices are large enough to gain from more."""
    n, d = design.X.shape
    size = len(design.gram) if design.is_wide else d  # the Gram matrix itself gets every thread
    return single_thread(when=n * size**2 < 1e9)


def classes_of(y: np.ndarray) -> np.ndarray:
    """The sorted labels, of which there must be at least two."""
    classes = np.unique(y)
    if len(classes) != 2:  # any two values will do, even 0.5 and 1.5
        check_classification_targets(y)
    if len(classes) < 2:
        raise ValueError(f"y has one class, {classes.tolist()[0]!r}; at least two are needed.")
    return classes


def two_classes(X: ArrayLike, y: ArrayLike) -> tuple[Design, np.ndarray, np.ndarray]:
    """The design, the labels as -1 and +1, and the two original labels in that order."""
    refuse_if_huge(X)
    X, y = check_X_y(X, y, ensure_all_finite=False, **ARRAYS)  # the design checks that
    classes = classes_of(np.asarray(y))
    if len(classes) > 2:
        raise ValueError(f"y has {len(classes)} classes, but this function needs exactly two.")
    return Design(X), np.where(y == classes[1], 1.0, -1.0), classes


def theta_grid(thetas: ArrayLike) -> np.ndarray:
    """`thetas` as a non-empty, one-dimensional array."""
    grid = np.atleast_1d(check_thetas(thetas))
    if grid.ndim != 1 or not grid.size:
        raise ValueError(f"thetas must be a non-empty list of numbers, got shape {grid.shape}.")
    return grid
