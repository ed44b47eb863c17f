"""The default C: 100 over the median squared distance between the classes."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from flame._fitting.data_matrix import DataMatrix

NUMERATOR = 100  # the convention of DWD's software
ALL_PAIRS = 4_000_000  # with more pairs than this, tall data is sampled
SAMPLED_ROWS = 500  # of each class, which finds the median to within a few per cent
CANCELLATION = 1e-6  # a distance this far below the squared lengths has lost six digits to them
COINCIDENT = 1e-28  # and one this far below is the square of a rounding error
ROUNDING = 1e-12  # sums of weights that agree to this relative accuracy count as equal


class Group(NamedTuple):
    """The rows of one class, and their weights."""

    rows: np.ndarray
    weights: np.ndarray


def median_rule(data: DataMatrix, rows: np.ndarray, y: np.ndarray, w: np.ndarray) -> float:
    """The default C for `rows` of `data`. A weight counts as that many copies of its row.

    If most pairs coincide, the median is over the others. If all do, C is 1.
    """
    plus, minus = (Group(rows[in_class], w[in_class]) for in_class in (y > 0, y < 0))
    if data.is_wide:
        squares = data.gram.diagonal()
        products = data.gram.take(plus.rows, axis=0).take(minus.rows, axis=1)
    else:
        squares = np.vecdot(data.features, data.features)
        if len(plus.rows) * len(minus.rows) > ALL_PAIRS:
            plus, minus = _sample(plus, squares), _sample(minus, squares)
        products = data.features.take(plus.rows, axis=0) @ data.features.take(minus.rows, axis=0).T
    sums_of_squares = squares[plus.rows][:, None] + squares[minus.rows]
    median = _median(sums_of_squares - 2.0 * products, plus, minus)
    if median > CANCELLATION * squares.max():
        return NUMERATOR / median

    distances = cdist(data.features[plus.rows], data.features[minus.rows], "sqeuclidean")
    distances[distances <= COINCIDENT * sums_of_squares] = 0
    if not distances.any():
        return 1.0
    median = _median(distances, plus, minus)
    if median == 0:
        weights = _pair_weights(plus, minus)
        median = _weighted_median(distances[distances > 0], weights[distances > 0])
    return NUMERATOR / median


def _sample(group: Group, squares: np.ndarray) -> Group:
    """Rows at even quantiles of their distance from the mean, so whatever the order or rotation."""
    if len(group.rows) <= SAMPLED_ROWS:
        return group
    order = np.argsort(squares[group.rows])
    cumulative = np.cumsum(group.weights[order])
    levels = (np.arange(SAMPLED_ROWS) + 0.5) / SAMPLED_ROWS * cumulative[-1]
    chosen = order[np.searchsorted(cumulative, levels)]
    return Group(group.rows[chosen], np.ones(SAMPLED_ROWS))


def _median(distances: np.ndarray, plus: Group, minus: Group) -> float:
    """The median over all pairs, each weighted by the product of its two weights."""
    if not any(np.count_nonzero(group.weights - group.weights[0]) for group in (plus, minus)):
        return _plain_median(distances.ravel())
    return _weighted_median(distances.ravel(), _pair_weights(plus, minus).ravel())


def _pair_weights(plus: Group, minus: Group) -> np.ndarray:
    """The product of each pair's weights, on a scale at which it cannot overflow."""
    return np.outer(plus.weights / plus.weights.max(), minus.weights / minus.weights.max())


def _plain_median(values: np.ndarray) -> float:
    """Several times faster than `numpy.median`, which partitions at up to three places."""
    middle = len(values) // 2
    values = np.partition(values, middle)
    if len(values) % 2:
        return float(values[middle])
    return float(values[:middle].max() + values[middle]) / 2


def _weighted_median(values: np.ndarray, weights: np.ndarray) -> float:
    """The value with half the weight on each side; between two such values, their mean."""
    halves = [0.5 * (1 - ROUNDING), 0.5 * (1 + ROUNDING)]
    return float(np.quantile(values, halves, weights=weights, method="inverted_cdf").mean())
