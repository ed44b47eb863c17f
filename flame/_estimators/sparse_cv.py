"""The estimator that also chooses how many features to use."""

from itertools import product
from typing import Any

import numpy as np

from flame._docstrings import parameters_as_in
from flame._estimators.classifier_cv import C_FACTORS, THETAS, FLAMEClassifierCV
from flame._estimators.tuned import Choice, TunedClassifier
from flame._fitting.folds import Folds
from flame._fitting.training_set import FitOptions, Solved
from flame._fitting.tuning import LabelledSample, Search
from flame._fitting.working_set import SparseTrainingSet, sparse_path
from flame._validation.parameters import check_count, check_thetas

# These were fixed on simulations, before any real data were tried.
SIZES = (3, 10, 30, 100, 300)
RIDGES = (10.0, 0.3)  # the strong one averages the features; the weak one cancels shared noise


@parameters_as_in(FLAMEClassifierCV)
class SparseFLAMEClassifierCV(TunedClassifier):
    """FLAME with as few features as serve best: a short list of genes, or all of them.

    Like :class:`FLAMEClassifierCV`, it gives the classes equal weight, and places the intercept by
    held-out scores. Its candidates are that estimator's nine dense rules, and two paths of
    elastic-net fits that run from a few features to a few hundred. It takes the one whose held-out
    scores have the least balanced log loss. The penalties treat all features alike, so standardise
    them first if their units differ.

    With more than two classes, each is fitted against the rest, with its own features. The
    attributes ``classes_``, ``intercept_``, ``slope_``, ``best_index_`` and ``dual_gap_`` are as in
    :class:`FLAMEClassifierCV`.

    Parameters
    ----------
    max_features : int, optional
        Consider only rules that use at most this many features. With more than two classes, each
        gets an equal share. Identical features enter together, so allow for them all.
    theta : float in [0, 1]
        The loss of the sparse candidates, from DWD's at 0 to the SVM's at 1.

    Attributes
    ----------
    coef_ : ndarray of shape (1, d), or (classes, d)
        The chosen direction, fitted to all the rows. A feature that is not used has exactly 0.
    support_ : ndarray of bool, of shape (d,)
        The features in use. ``SelectFromModel`` keeps these, except any of weight below 1e-5.
    params_ : list of dict
        For each row of ``coef_``, the arguments with which :class:`FLAMEClassifier` finds it.
    cv_results_ : dict
        One entry a candidate, ready for ``pandas.DataFrame``. "n_features" counts those of its
        fit to all the rows. "log_loss" and "error" are balanced, and "mean_test_score" is minus
        the first. The same scores placed the intercept and made the choice, so they flatter: for
        an honest error, cross-validate the estimator.

    Examples
    --------
    Twelve ill and thirty well patients, with 5 of 2,000 genes shifted by three standard deviations:

    >>> y = np.repeat(["ill", "well"], [12, 30])
    >>> X = np.random.default_rng(0).standard_normal((42, 2000))
    >>> X[:12, :5] += 3
    >>> model = flame.SparseFLAMEClassifierCV(max_features=5).fit(X, y)
    >>> np.flatnonzero(model.support_).tolist()
    [0, 1, 2, 3, 4]
    """

    penalty = "l1"  # tells SelectFromModel to keep the features in use, and not the larger half
    support_: np.ndarray
    params_: list[dict[str, Any]]

    def __init__(
        self,
        max_features: int | None = None,
        *,
        theta: float = 0.0,
        cv: Any = 5,
        random_state: Any = 0,
    ) -> None:
        self.max_features = max_features
        self.theta = theta
        self.cv = cv
        self.random_state = random_state

    def _choose(self, sample: LabelledSample, folds: Folds, groups: np.ndarray | None) -> Choice:
        if check_thetas(self.theta).ndim:
            raise ValueError(f"theta must be one number in [0, 1], got {self.theta!r}.")
        candidates = _Candidates(sample, float(self.theta), self._most_for_each_class(sample))
        search = Search(sample, folds, groups, candidates.fits)
        refits = list(zip(*map(candidates.fits, sample.positives), strict=True))

        log_losses, errors = np.full((2, len(refits)), np.nan)
        if search.can_compare:
            scores, held_out = search.pooled_scores(), search.held_out
            log_losses = held_out.shares @ held_out.curves(scores)[1]
            errors = held_out.shares @ held_out.mistakes(scores)
        best = int(log_losses.round(9).argmin())  # the first, of equals or if nothing is known

        supports = [_support(fits) for fits in refits]
        results = {
            "n_features": np.count_nonzero(supports, axis=1),
            "log_loss": log_losses,
            "error": errors,
            "mean_test_score": -log_losses,
        }
        params = [candidates.arguments(best, training.options) for training, _ in refits[best]]
        description = {"support_": supports[best], "params_": params, "cv_results_": results}
        return search, best, refits[best], description

    def _most_for_each_class(self, sample: LabelledSample) -> int | None:
        """The most features that one direction may use, if `max_features` rules out any."""
        if self.max_features is None:
            return None
        if check_count("max_features", self.max_features) >= sample.data.X.shape[1]:
            return None
        if self.max_features < len(sample.positives):
            raise ValueError(
                f"max_features must be at least {sample.n_classes}, one for each class, "
                f"got {self.max_features}."
            )
        return self.max_features // len(sample.positives)


class _Candidates:
    """The rules to choose among, which can be fitted to any rows."""

    def __init__(self, sample: LabelledSample, theta: float, most: int | None) -> None:
        self.sample, self.theta, self.most = sample, theta, most
        self.C = sample.default_c()
        self.dense_Cs = [] if most else [factor * self.C for factor in C_FACTORS]
        largest = most or sample.data.X.shape[1] - 1
        self.sizes = [size for size in SIZES if size < largest]
        if most:  # the first try falls short of the limit, and the next comes nearer
            self.sizes += [most, most]
        elif 0 < largest <= SIZES[-1]:
            self.sizes.append(largest)

    def fits(self, positive: int, rows: np.ndarray | None = None) -> list[Solved]:
        """Each candidate for class `positive` against the rest: the dense ones, then the paths."""
        fits = self.sample.grid(positive, rows, THETAS, self.dense_Cs)
        y, w = self.sample.signs_and_weights(positive, rows)
        training = SparseTrainingSet(self.sample.data, y, w, FitOptions(self.C))
        for ridge in RIDGES:
            fits += sparse_path(training, self.theta, ridge, self.sizes, self.most, self.sample.w)
        return fits

    def arguments(self, place: int, options: FitOptions) -> dict[str, Any]:
        """Those with which FLAMEClassifier makes the fit at this place among the candidates."""
        dense = list(product(THETAS, self.dense_Cs))
        theta = dense[place][0] if place < len(dense) else self.theta
        penalties = {"penalty": options.penalty, "l1_penalty": options.l1_penalty}
        return {"theta": theta, "C": options.C, **penalties, "class_weight": "balanced"}


def _support(fits: tuple[Solved, ...]) -> np.ndarray:
    """Whether any class's direction uses each feature."""
    return np.any([training.hyperplanes([fit])[0][0] != 0 for training, fit in fits], axis=0)
