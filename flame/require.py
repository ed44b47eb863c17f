"""Guards for the parameters of an experiment. Each raises a ValueError that names the parameter.

A list is checked entry by entry, and must not be empty.
"""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

from flame._docstrings import parameters_as_in

__all__ = ["between", "positive", "whole"]


def whole(least: int = 1, /, **parameters: Any) -> None:
    """Require whole numbers.

    Parameters
    ----------
    least : int
        The smallest value allowed.
    **parameters
        The values, by name.

    Examples
    --------
    >>> flame.require.whole(3, repetitions=2)
    Traceback (most recent call last):
    ValueError: repetitions must be a whole number, at least 3; got 2.
    """
    wanted = f"a whole number, at least {least}"
    _check(parameters, wanted, lambda value: isinstance(value, Integral) and int(value) >= least)


@parameters_as_in(whole)
def positive(**parameters: Any) -> None:
    """Require finite numbers above zero.

    Examples
    --------
    >>> flame.require.positive(C=1.0, scales=[0.1, 10])
    """
    _check(parameters, "a positive, finite number", lambda value: value > 0)


@parameters_as_in(whole)
def between(least: float, most: float, /, **parameters: Any) -> None:
    """Require finite numbers in a range that includes its ends.

    Parameters
    ----------
    least : float
        The smallest value allowed.
    most : float
        The largest, or ``math.inf``.

    Examples
    --------
    >>> flame.require.between(0, 1, theta=0.5)
    """
    limits = f"from {least:g} to {most:g}" if most < math.inf else f"of at least {least:g}"
    _check(parameters, f"a number {limits}", lambda value: least <= value <= most)


def _check(parameters: dict[str, Any], wanted: str, is_allowed: Callable[[Any], bool]) -> None:
    for name, given in parameters.items():
        is_list = isinstance(given, list | tuple)
        values = given if is_list else [given]
        if not values:
            raise ValueError(f"{name} needs at least one value.")
        if not all(_is_finite_number(value) and is_allowed(value) for value in values):
            subject = f"Each of {name}" if is_list else name
            raise ValueError(f"{subject} must be {wanted}; got {given!r}.")


def _is_finite_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
