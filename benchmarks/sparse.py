"""Time sparse FLAME against sparse logistic regression, and against the dense estimator."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from sklearn.linear_model import LogisticRegression

from benchmarks.racing import peak_memory, race, row
from flame import FLAMEClassifierCV, SparseFLAMEClassifierCV
from flame._fitting.data_matrix import DataMatrix, threads_for
from flame._fitting.training_set import FitOptions
from flame._fitting.working_set import SparseTrainingSet, sparse_path

SIZES = (2, 4, 7, 12, 20, 35, 60, 100, 170, 300)
SHARES = np.geomspace(0.9, 0.05, len(SIZES))  # of the L1 penalty that empties a peer's model


def few_genes(n: int, d: int) -> tuple[np.ndarray, np.ndarray]:
    """Two equal classes, 20 of whose genes differ by one standard deviation."""
    y = np.where(np.arange(n) < n // 2, 1.0, -1.0)
    X = np.random.default_rng(0).standard_normal((n, d))
    X[y > 0, :20] += 1
    return X, y


def our_path(X: np.ndarray, y: np.ndarray) -> float:
    """Ten certified fits from nothing, with the default C. Returns their largest gap."""
    data = DataMatrix(X)
    with threads_for(data):
        training = SparseTrainingSet(data, y, np.ones(len(y)), FitOptions())
        return max(fit.gap for _, fit in sparse_path(training, 0.0, 0.3, SIZES, None))


def logistic_penalties(X: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Ten L1 penalties on the mean logistic loss."""
    return SHARES * np.abs(y @ X).max() / (2 * len(y))


def liblinear_path(X: np.ndarray, y: np.ndarray) -> None:
    """Ten fits at the default tolerance. It has no warm start."""
    for penalty in logistic_penalties(X, y):
        LogisticRegression(C=1 / (len(y) * penalty), l1_ratio=1, solver="liblinear").fit(X, y)


def skglm_path(X: np.ndarray, y: np.ndarray, l1_ratio: float) -> None:
    """Ten warm-started fits at the default tolerance, by its solver without its estimator."""
    from skglm.datafits import Logistic
    from skglm.penalties import L1_plus_L2
    from skglm.solvers import ProxNewton

    solver: Any = ProxNewton(fit_intercept=True)
    weights = np.zeros(X.shape[1] + 1)
    for penalty in logistic_penalties(X, y):
        scores = X @ weights[:-1] + weights[-1]
        elastic_net = L1_plus_L2(penalty / l1_ratio, l1_ratio)
        weights = solver.solve(X, y, Logistic(), elastic_net, weights, scores)[0]


def sparse() -> Iterator[str]:
    """100 x 20,000, and ten times the genes."""
    X, y = few_genes(100, 20_000)
    by_column = np.asfortranarray(X)  # skglm's layout; the copy is not charged to it
    for name, peer in [
        ("liblinear, L1 logistic", partial(liblinear_path, X, y)),
        ("skglm, L1 logistic", partial(skglm_path, by_column, y, 1.0)),
        ("skglm, elastic-net logistic", partial(skglm_path, by_column, y, 0.5)),
    ]:
        peer()  # skglm compiles on first use
        ratio, gap, _ = race(partial(our_path, X, y), peer, 7)
        yield row("100 × 20,000, sparse path of 10", name, ratio, gap)

    ours = partial(SparseFLAMEClassifierCV().fit, X, y)
    ratio, model, _ = race(ours, partial(FLAMEClassifierCV().fit, X, y), 5)
    gap = model.dual_gap_
    yield row("100 × 20,000, `SparseFLAMEClassifierCV`", "`FLAMEClassifierCV`", ratio, gap)
    yield row("The same: extra memory", "the size of `X`", peak_memory(ours) / X.nbytes, gap)

    wider = partial(SparseFLAMEClassifierCV().fit, *few_genes(100, 200_000))
    ratio, model, _ = race(wider, ours, 3)
    work = "100 × 200,000, `SparseFLAMEClassifierCV`"
    yield row(work, "our fit to 20,000", ratio, model.dual_gap_)
