"""Folds, halves and shuffles that keep each group of rows whole.

A *unit* is a group, or a row if there are no groups. ``units`` numbers each row's unit from 0.
"""

import math
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaln
from sklearn.metrics.cluster import contingency_matrix

from flame._fitting.folds import Folds, shuffled_folds, units_per_class


def strata(y: np.ndarray, units: np.ndarray) -> np.ndarray:
    """The class of each unit. One that has several counts for the rarest of them."""
    sizes = units_per_class(y, units)
    rarest = np.empty(units.max() + 1, dtype=y.dtype)
    for label in sorted(sizes, key=sizes.__getitem__, reverse=True):
        rarest[units[y == label]] = label
    return rarest


def outer_folds(y: np.ndarray, units: np.ndarray, count: int, seed: int) -> Folds:
    """At most `count` folds. Units are split, not rows, so no fold takes most of a class's."""
    count = min(count, *units_per_class(y, units).values())
    classes = strata(y, units)
    splits = shuffled_folds(count, classes, None, np.arange(len(classes)), seed)
    tested = [np.isin(units, test) for _, test in splits]
    return [(np.flatnonzero(~test), np.flatnonzero(test)) for test in tested]


def random_half(y: np.ndarray, units: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The rows of half of each class's units, rounded up."""
    classes = strata(y, units)
    while True:
        members = [rng.permutation(np.flatnonzero(classes == k))[::2] for k in np.unique(classes)]
        rows = np.flatnonzero(np.isin(units, np.concatenate(members)))
        if np.isin(y, y[rows]).all():
            return rows


class Cells:
    """The rows of one unit and one class, taken together. A shuffle moves their label as one.

    Units of one class swap labels with each other. A unit with several classes, such as a patient
    with a tumour and healthy tissue, shuffles its own. Given `batch`, no label leaves its batch.
    Only the chosen `rows` take part.
    """

    def __init__(
        self, y: np.ndarray, units: np.ndarray, batch: Any = None, rows: Any = slice(None)
    ) -> None:
        self.rows, y, units = rows, y[rows], units[rows]
        classes, codes = np.unique(y, return_inverse=True)
        cells = units * len(classes) + codes
        _, self.first_rows, self.of_row = np.unique(cells, return_index=True, return_inverse=True)
        self.y, self.codes = y[self.first_rows], codes[self.first_rows]
        owners = units[self.first_rows]
        #: Cells exchange labels only within a block.
        self.blocks = np.where(np.bincount(owners)[owners] > 1, owners + 1, 0)
        if batch is not None:
            batches = pd.factorize(batch[rows], use_na_sentinel=False)[0][self.first_rows]
            self.blocks = self.blocks * (batches.max() + 1) + batches

    @property
    def least_p(self) -> float:
        """The share of the shuffles that give the real labels, or only rename the classes."""
        counts = contingency_matrix(self.blocks, self.codes)
        counts = counts[np.count_nonzero(counts, axis=1) > 1]  # the blocks in which labels move
        log_shuffles = gammaln(counts.sum(axis=1) + 1).sum() - gammaln(counts + 1).sum()
        alike = Counter(tuple(column) for column in counts.T if column.any())
        return math.prod(map(math.factorial, alike.values())) * math.exp(-log_shuffles)

    def means(self, X: np.ndarray) -> np.ndarray:
        """The mean row of each cell."""
        return pd.DataFrame(X[self.rows], copy=False).groupby(self.of_row).mean().to_numpy()

    def shuffle(self, rng: np.random.Generator) -> np.ndarray:
        """A random order of the cells, in which each stays in its block."""
        order = np.empty(len(self.y), dtype=int)
        at_random = np.lexsort((rng.random(len(order)), self.blocks))
        order[np.argsort(self.blocks, kind="stable")] = at_random
        return order

    def shuffled_labels(self, rng: np.random.Generator) -> np.ndarray:
        """A label for each row, after one shuffle."""
        return self.y[self.shuffle(rng)][self.of_row]


def comparisons(y: np.ndarray, units: np.ndarray, batch: np.ndarray | None) -> list[Cells]:
    """The exact ways to compare the classes. A design that is paired only in part has several.

    A shuffle of all the cells never sets a paired unit against an unpaired one. So each unit also
    gives a single cell: of every class in turn, or failing that of its rarest.
    """
    is_rarest = y == strata(y, units)[units]
    choices = [np.ones(len(y), dtype=bool)]
    for label in np.unique(y):
        choices.append(np.where(np.isin(units, units[y == label]), y == label, is_rarest))
    distinct = [rows for rows in np.unique(choices, axis=0) if len(set(y[rows])) > 1]
    return [Cells(y, units, batch, rows) for rows in distinct]
