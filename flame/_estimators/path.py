"""Fits along theta."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in
from flame._estimators.classifier import FLAMEClassifier
from flame._estimators.pickles import Stamped
from flame._fitting.data_matrix import threads_for, two_classes
from flame._fitting.training_set import FitOptions, TrainingSet, warn_if_zero
from flame._validation.parameters import theta_grid
from flame._validation.weights import check_weights


@dataclass(frozen=True)
class FlamePath(Stamped):
    """What :func:`flame_path` returns: k fits to n rows of d features.

    Attributes
    ----------
    thetas : ndarray of shape (k,)
        In the order given.
    coefs : ndarray of shape (k, d)
        The direction omega at each theta.
    intercepts : ndarray of shape (k,)
        ``X @ coefs[j] + intercepts[j]`` is positive on the side of ``classes[1]``.
    alphas : ndarray of shape (k, n)
        The dual weights, each between 0 and C times the row's weight.
    dual_gaps : ndarray of shape (k,)
        The relative duality gap that certifies each fit.
    C : float
        The C used, whether given or computed.
    classes : ndarray of shape (2,)
        The two labels, sorted.
    """

    thetas: np.ndarray
    coefs: np.ndarray
    intercepts: np.ndarray
    alphas: np.ndarray
    dual_gaps: np.ndarray
    C: float
    classes: np.ndarray


@parameters_as_in(FLAMEClassifier, FLAMEClassifier.fit)
def flame_path(
    X: ArrayLike,
    y: ArrayLike,
    thetas: ArrayLike,
    C: float | str = "auto",
    *,
    penalty: float | None = None,
    sample_weight: ArrayLike | None = None,
) -> FlamePath:
    """The :class:`FlamePath` of two classes along theta, from one Gram matrix and warm starts.

    Parameters
    ----------
    y : array-like of shape (n,)
        Any two labels.
    thetas : array-like of shape (k,)
        Numbers in [0, 1], in any order.

    Examples
    --------
    DWD's boundary leans away from the larger class, and the SVM's lies midway between them.

    >>> X, y = [[0], [1], [2], [6]], [0, 0, 0, 1]
    >>> path = flame.flame_path(X, y, thetas=[0, 1])
    >>> (-path.intercepts / path.coefs[:, 0]).round(1).tolist()
    [4.3, 4.0]
    """
    grid = theta_grid(thetas)
    data, signs, classes = two_classes(X, y)
    weights = check_weights(sample_weight, len(signs))
    with threads_for(data):
        training = TrainingSet(data, signs, weights, FitOptions(C, penalty))
        fits = training.path(grid)
        coefs, intercepts = training.hyperplanes(fits)
    warn_if_zero(coefs)
    gaps = np.array([fit.gap for fit in fits])
    return FlamePath(grid, coefs, intercepts, training.alphas(fits), gaps, training.C, classes)


@parameters_as_in(flame_path)
def default_C(X: ArrayLike, y: ArrayLike) -> float:
    """The value of ``C="auto"``: 100 over the median squared distance between the two classes.

    If most pairs coincide the median is over the others, and if all do C is 1. Tall data with
    over four million pairs is thinned to 500 rows a class, by a rule that involves no chance.

    Examples
    --------
    >>> flame.default_C([[0], [5]], ["a", "b"])
    4.0
    """
    data, signs, _ = two_classes(X, y)
    return TrainingSet(data, signs, np.ones(len(signs)), FitOptions()).C
