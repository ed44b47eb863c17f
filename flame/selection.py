"""Choosing theta: cross-validation and the equal-trade-off rule."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in
from flame._estimators.path import flame_path
from flame._fitting.data_matrix import threads_for, two_classes
from flame._fitting.folds import fold_count, given_folds, stratified_folds
from flame._fitting.theta_rules import CrossValidation, cross_validate, equal_tradeoff
from flame._fitting.training_set import FitOptions, TrainingSet
from flame._validation.data import check_groups
from flame._validation.parameters import theta_grid

__all__ = ["CrossValidation", "cross_validate_path", "equal_tradeoff"]


@parameters_as_in(flame_path)
def cross_validate_path(
    X: ArrayLike,
    y: ArrayLike,
    thetas: ArrayLike,
    cv: Any = 5,
    C: float | str = "auto",
    *,
    groups: ArrayLike | None = None,
) -> CrossValidation:
    """The :class:`CrossValidation` of :func:`flame.flame_path`, with one Gram matrix for all folds.

    Parameters
    ----------
    cv : int, None, splitter or iterable of (train, test)
        A number means that many stratified folds, unshuffled, and None means 5.
    C : float or "auto"
        The steepest slope of the loss. "auto" is computed on each training fold.
    groups : array-like of shape (n,), optional
        The patient, say, of each row. A splitter is given them, and numbered folds keep each whole.

    Examples
    --------
    >>> X, y = [[0], [1], [2], [7], [8], [9]], [0, 0, 0, 1, 1, 1]
    >>> flame.selection.cross_validate_path(X, y, [0, 1], cv=3).errors.tolist()
    [0.0, 0.0]
    """
    grid = theta_grid(thetas)
    data, signs, classes = two_classes(X, y)
    n = len(signs)
    groups = check_groups(groups, n)
    if count := fold_count(cv):
        folds = stratified_folds(count, signs, groups, np.arange(n))
    else:
        folds = given_folds(cv, data.X, np.where(signs > 0, classes[1], classes[0]), groups)
    with threads_for(data):
        return cross_validate(TrainingSet(data, signs, np.ones(n), FitOptions(C)), grid, folds)
