"""Numerical comparisons of a measurement with a prediction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from flame._docstrings import parameters_as_in

FALSE_ALARM_RATE = 1e-3
SMALLEST_SEARCH = 20

#: The kinds of evidence, strongest first.
BASES = PROOF, EXACT, SEARCH, SIMULATION = "machine proof", "exact example", "search", "simulation"


@dataclass(frozen=True)
class Check:
    """One comparison, made by :func:`equal`, :func:`at_most` or :func:`at_least`.

    Of an array of comparisons it keeps the one that came closest to failing, or failed worst.
    Its ``basis`` is the kind of evidence that made it, and ``detail`` is what a reader needs to
    follow it: a proof's formula, or the size of a search.
    """

    name: str
    relation: str
    measured: float
    predicted: float
    tolerance: float
    origin: str
    comparisons: int
    failures: int
    basis: str = SIMULATION
    detail: str = ""

    @property
    def passed(self) -> bool:
        """Whether every comparison was within its tolerance."""
        return self.failures == 0


def _compare(name: str, relation: str, values: Sequence[ArrayLike], origin: str) -> Check:
    arrays = np.broadcast_arrays(*(np.asarray(v, dtype=float) for v in values))
    measured, predicted, tolerance = table = np.reshape(arrays, (3, -1))
    if table.size == 0 or not np.isfinite(table).all() or (tolerance < 0).any():
        raise ValueError(f"Check {name!r} needs finite values and a non-negative tolerance.")
    difference = measured - predicted
    miss = {"=": np.abs(difference), "≤": difference, "≥": -difference}[relation]
    worst = np.argmax(miss / tolerance if tolerance.all() else miss - tolerance)
    failures = int(np.sum(miss > tolerance))
    shown, expected, allowed = table[:, worst].tolist()
    return Check(name, relation, shown, expected, allowed, origin, miss.size, failures)


def equal(
    name: str, measured: ArrayLike, predicted: ArrayLike, tolerance: ArrayLike, origin: str
) -> Check:
    """Check ``|measured - predicted| <= tolerance`` everywhere.

    Parameters
    ----------
    name : str
        What is compared, in words.
    measured : float or array-like
        What the experiment gave.
    predicted : float or array-like
        What the statement predicts.
    tolerance : float or array-like
        How far off a true statement can be.
    origin : str
        What sets the tolerance, such as "Monte Carlo error".

    Examples
    --------
    >>> flame.claims.equal("The mean", [0.98, 1.03], 1, 0.05, "Monte Carlo error").passed
    True
    """
    return _compare(name, "=", (measured, predicted, tolerance), origin)


@parameters_as_in(equal)
def at_most(
    name: str, measured: ArrayLike, predicted: ArrayLike, tolerance: ArrayLike, origin: str
) -> Check:
    """Check ``measured <= predicted + tolerance`` everywhere.

    Examples
    --------
    >>> flame.claims.at_most("The error", [0.1, 0.7], 0.5, 0, "exact").failures
    1
    """
    return _compare(name, "≤", (measured, predicted, tolerance), origin)


@parameters_as_in(equal)
def at_least(
    name: str, measured: ArrayLike, predicted: ArrayLike, tolerance: ArrayLike, origin: str
) -> Check:
    """Check ``measured >= predicted - tolerance`` everywhere.

    To demand that an effect is really there, put its Monte Carlo error in `predicted` and
    leave the tolerance at zero.

    Examples
    --------
    >>> flame.claims.at_least("The gain", 0.04, 0.01, 0, "Monte Carlo error, in the bound").passed
    True
    """
    return _compare(name, "≥", (measured, predicted, tolerance), origin)


def monte_carlo(standard_error: ArrayLike, repetitions: int) -> np.ndarray:
    """The tolerance that true statements exceed, anywhere in the array, once in 1,000 runs.

    It is the standard error times a two-sided Student quantile with Bonferroni's correction
    for the size of the array.

    Parameters
    ----------
    standard_error : float or array-like
        The standard error of each mean.
    repetitions : int
        The number of runs behind each mean.

    Examples
    --------
    >>> round(float(flame.claims.monte_carlo(1.0, 50)), 1)
    3.5
    """
    error = np.asarray(standard_error, dtype=float)
    return error * stats.t.isf(FALSE_ALARM_RATE / (2 * error.size), repetitions - 1)


def searched(check: Check, region: str) -> Check:
    """`check` as a search for a counter-example, if it compared many random settings.

    Parameters
    ----------
    check : Check
        One comparison for each setting of a seeded sweep. With fewer than 20 it is too small to
        be called a search, and stays a simulation.
    region : str
        What the sweep varied, in a few words.

    Examples
    --------
    >>> from flame.claims import at_most, searched
    >>> x = np.random.default_rng(0).uniform(0, 10, 100)
    >>> searched(at_most("sin x ≤ x", np.sin(x), x, 0, "exact"), "x from 0 to 10").basis
    'search'
    """
    basis = SEARCH if check.comparisons >= SMALLEST_SEARCH else check.basis
    return replace(check, basis=basis, detail=f"{check.comparisons:,} cases tried: {region}.")
