"""From the ``cv`` and ``groups`` that users pass to lists of rows."""

import warnings
from numbers import Integral
from typing import Any

import numpy as np
from sklearn.model_selection import StratifiedGroupKFold, StratifiedKFold, check_cv

DEFAULT_FOLDS = 5

#: The rows to train on and the rows to test, for each fold. They count every row of X.
Folds = list[tuple[np.ndarray, np.ndarray]]


def fold_count(cv: Any) -> int | None:
    """The number of folds that `cv` asks for, or None if it is a splitter or the splits."""
    if cv is None:
        return DEFAULT_FOLDS
    if not isinstance(cv, Integral):
        return None
    if int(cv) < 2:
        raise ValueError(f"cv must be at least 2, got {cv!r}.")
    return int(cv)


def given_folds(cv: Any, X: Any, y: np.ndarray, groups: np.ndarray | None) -> Folds:
    """The splits of a splitter or an iterable, read once so that they can serve many fits."""
    rows = np.arange(len(y))
    splits = check_cv(cv, y, classifier=True).split(X, y, groups)
    try:
        folds = [(rows[train], rows[test]) for train, test in splits]
    except IndexError as error:
        raise ValueError(f"cv names rows that X does not have: {error}.") from None
    if not folds:
        raise ValueError("cv gave no splits. If it is a generator, an earlier fit has used it up.")
    return folds


def stratified_folds(
    count: int, y: np.ndarray, groups: np.ndarray | None, rows: np.ndarray, **shuffling: Any
) -> Folds:
    """`count` folds of `rows` that have the classes in proportion and keep each group whole."""
    if groups is None:
        splits = StratifiedKFold(count, **shuffling).split(rows, y[rows])
    else:
        splits = StratifiedGroupKFold(count, **shuffling).split(rows, y[rows], groups[rows])
    return [(rows[train], rows[test]) for train, test in splits]


def shuffled_folds(
    count: int, y: np.ndarray, groups: np.ndarray | None, rows: np.ndarray, random_state: Any
) -> Folds:
    """Stratified folds, at random. A small class is tested in some of them only, which will do."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The least populated class")
        return stratified_folds(count, y, groups, rows, shuffle=True, random_state=random_state)


def units_per_class(y: np.ndarray, units: np.ndarray) -> dict[Any, int]:
    """How many units have a row of each class. A unit is a group, or a row if there are none."""
    return {label: len(np.unique(units[y == label])) for label in np.unique(y).tolist()}


def tradeoff_folds(
    count: int, y: np.ndarray, w: np.ndarray, groups: np.ndarray | None, random_state: Any
) -> Folds:
    """Shuffled folds of the rows that have weight; no more than the smaller class can fill."""
    rows = np.flatnonzero(w)
    units = rows if groups is None else groups[rows]
    count = min(count, *units_per_class(y[rows], units).values())
    if count < 2:
        kind = "samples" if groups is None else "groups"
        raise ValueError(f'theta="tradeoff" cross-validates, so each class needs two {kind}.')
    return shuffled_folds(count, y, groups, rows, random_state)


def tuning_folds(
    cv: Any, X: Any, labels: np.ndarray, w: np.ndarray, groups: np.ndarray | None, random_state: Any
) -> Folds:
    """Folds of the rows that have weight, each of which trains on every class.

    Splits that the user gave are never altered, so one that cannot be trained on is an error.
    """
    if count := fold_count(cv):
        return _numbered_folds(count, labels, np.flatnonzero(w), groups, random_state)
    folds = []
    for number, (train, test) in enumerate(given_folds(cv, X, labels, groups), start=1):
        train, test = train[w[train] > 0], test[w[test] > 0]
        if missing := np.setdiff1d(labels[w > 0], labels[train]).tolist():
            raise ValueError(
                f"Split {number} of cv has no training sample of class {missing[0]!r}."
            )
        if test.size:
            folds.append((train, test))
    return folds


def _numbered_folds(
    count: int, labels: np.ndarray, rows: np.ndarray, groups: np.ndarray | None, random_state: Any
) -> Folds:
    """Shuffled, stratified folds. A sample or group that is all of its class is never held out."""
    units = np.arange(len(labels)) if groups is None else groups
    codes = np.unique(labels, return_inverse=True)[1]
    sizes = units_per_class(codes[rows], units[rows])
    is_whole_class = np.isin(codes[rows], [code for code in sizes if sizes[code] == 1])
    spare = rows[~np.isin(units[rows], np.unique(units[rows[is_whole_class]]))]

    count = min(count, max(units_per_class(codes[spare], units[spare]).values(), default=0))
    if count < 2:
        return []

    folds = []
    for _, test in shuffled_folds(count, codes, groups, spare, random_state):
        train = np.setdiff1d(rows, test)
        if np.isin(codes[rows], codes[train]).all():
            folds.append((train, test))
        else:  # all the groups of some class fell together: hold them out one at a time
            parts = [test[units[test] == unit] for unit in np.unique(units[test])]
            folds += [(np.setdiff1d(rows, part), part) for part in parts]
    return [(train, test) for train, test in folds if test.size]
