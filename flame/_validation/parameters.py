"""Checks on parameters, with errors that name the cause."""

from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def check_thetas(thetas: ArrayLike) -> np.ndarray:
    """`thetas` as floats, each in [0, 1]."""
    if isinstance(thetas, float) and 0 <= thetas <= 1:
        return np.asarray(thetas)
    values = np.asarray(thetas)
    if values.dtype.kind not in "iuf" or not ((values >= 0) & (values <= 1)).all():
        raise ValueError(f"theta must be a number in [0, 1], got {thetas!r}.")
    return values.astype(float)


def check_positive(name: str, value: Any, or_zero: bool = False) -> float:
    """`value` as a positive, finite float; or 0, if that is allowed."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not (0 < float(value) < np.inf or (or_zero and value == 0)):
        wanted = "0 or a positive" if or_zero else "a positive"
        raise ValueError(f"{name} must be {wanted}, finite number, got {value!r}.")
    return float(value)


def check_count(name: str, value: object) -> int:
    """`value` as a positive integer."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise ValueError(f"{name} must be a positive integer, got {value!r}.")
    return int(value)


def theta_grid(thetas: ArrayLike) -> np.ndarray:
    """`thetas` as a non-empty, one-dimensional array."""
    grid = np.atleast_1d(check_thetas(thetas))
    if grid.ndim != 1 or not grid.size:
        raise ValueError(f"thetas must be a non-empty list of numbers, got shape {grid.shape}.")
    return grid
