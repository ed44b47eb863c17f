"""The estimator that weights the classes, tunes itself and places its own intercept."""

from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flame._estimators.tuned import Choice, TunedClassifier
from flame._fitting.folds import Folds
from flame._fitting.training_set import FitOptions
from flame._fitting.tuning import LabelledSample, Search, choose
from flame._validation.parameters import check_positive, theta_grid

THETAS = (0.0, 0.5, 1.0)
C_FACTORS = (1.0, 10.0, 100.0)


class FLAMEClassifierCV(TunedClassifier):
    """FLAME for classes that matter equally, whatever their sizes.

    It differs from :class:`FLAMEClassifier` in three ways.

    1. The two classes get the same total weight.
    2. Theta and C are chosen together, by cross-validated within-class error. The smallest theta
       and the default C are kept unless another pair is better by more than a standard error.
    3. The intercept is placed by held-out scores. With many features, the training samples of a
       small class score far better than new ones will, so a fitted intercept can lose that class
       altogether (Theorem 6 of the preprint, Theorem 7 of the journal version).

    With more than two classes, each is fitted against the rest, all with one theta and one C, and
    the highest score wins. A class with a single sample (or group) cannot be held out: it keeps
    its fitted intercept, with a warning. One Gram matrix serves every fold and candidate.

    Parameters
    ----------
    thetas : array-like of float in [0, 1]
        The values of theta to try, from DWD at 0 to the SVM at 1.
    C_factors : array-like of positive float
        The values of C to try, as multiples of :func:`default_C`, so that the units of X do not
        matter. The one nearest 1 is preferred. With more than two classes, they multiply the
        geometric mean of each class's default against the rest. If the features have very
        different scales, standardise them first, or add larger factors.
    intercept : "held-out" or "fitted"
        "held-out" cuts where a logistic curve through the held-out scores, with the classes
        weighted equally, crosses 1/2. "fitted" keeps the intercept that minimises the loss, and
        gives no probabilities.
    cv : int, None, splitter or iterable of (train, test)
        A number means shuffled stratified folds, no more than the largest class can fill, and
        None means 5. Every training split must hold every class.
    random_state : int, RandomState or None
        Shuffles the folds when `cv` is a number or None.

    Attributes
    ----------
    classes_ : ndarray
        The sorted labels. Of two, the second has the positive scores.
    coef_ : ndarray of shape (1, d), or (classes, d)
        The direction fitted to all the rows at ``theta_`` and ``C_``.
    intercept_ : ndarray of shape (1,), or (classes,)
        Added to ``X @ coef_.T`` to give the scores.
    slope_ : float
        The log odds for each unit of score, from which :meth:`predict_proba` follows.
    theta_ : float
        The chosen theta.
    C_ : float
        The chosen C itself, not its factor.
    cv_results_ : dict
        One entry a candidate, in order of preference, ready for ``pandas.DataFrame``. "params",
        "param_theta" and "param_C" name it. "error" is the within-class error of the pooled
        held-out predictions, and "mean_test_score" is 1 less that. "standard_error" belongs to
        the difference from the first candidate's error. The same scores placed the intercept and
        made the choice, so these errors flatter: for an honest one, cross-validate the estimator.
    best_index_ : int
        The place of the chosen candidate in ``cv_results_``.
    dual_gap_ : float
        The largest relative duality gap of the fits in ``coef_``.

    Examples
    --------
    Ten ill and thirty well patients, with 300 of 20,000 genes shifted by one standard deviation:

    >>> rng = np.random.default_rng(0)
    >>> y = np.repeat(["ill", "well"], [10, 30])
    >>> X, X_new = rng.standard_normal((2, 40, 20_000))
    >>> X[:10, :300] += 1
    >>> X_new[:10, :300] += 1
    >>> model = flame.FLAMEClassifierCV().fit(X, y)
    >>> model.theta_
    0.0
    >>> model.score(X_new, y) > 0.9
    True
    >>> model.set_params(intercept="fitted").fit(X, y).score(X_new, y)  # all "well"
    0.75
    """

    theta_: float
    C_: float

    def __init__(
        self,
        thetas: ArrayLike = THETAS,
        C_factors: ArrayLike = C_FACTORS,
        *,
        intercept: str = "held-out",
        cv: Any = 5,
        random_state: Any = 0,
    ) -> None:
        self.thetas = thetas
        self.C_factors = C_factors
        self.intercept = intercept
        self.cv = cv
        self.random_state = random_state

    def _places_intercept(self) -> bool:
        return self.intercept == "held-out"

    def _choose(self, sample: LabelledSample, folds: Folds, groups: np.ndarray | None) -> Choice:
        thetas = np.unique(theta_grid(self.thetas)).tolist()
        Cs = (_factors_by_preference(self.C_factors) * sample.default_c()).tolist()
        if not isinstance(self.intercept, str) or self.intercept not in ("held-out", "fitted"):
            raise ValueError(f'intercept must be "held-out" or "fitted", got {self.intercept!r}.')
        candidates = list(product(thetas, Cs))

        search = Search(sample, folds, groups, partial(sample.grid, thetas=thetas, Cs=Cs))
        errors, standard_errors = np.full((2, len(candidates)), np.nan)
        if search.can_compare:
            mistakes = search.held_out.mistakes(search.pooled_scores(self._places_intercept()))
            errors = search.held_out.shares @ mistakes
            standard_errors = search.held_out.standard_error(mistakes[:, :1] - mistakes)
        best = choose(errors, standard_errors)

        theta, C = candidates[best]
        trainings = [sample.training_set(each, FitOptions(C)) for each in sample.positives]
        refits = [(training, training.solve(theta)) for training in trainings]
        results = {
            "params": [{"theta": theta, "C": C} for theta, C in candidates],
            "param_theta": np.repeat(thetas, len(Cs)),
            "param_C": np.tile(Cs, len(thetas)),
            "error": errors,
            "standard_error": standard_errors,
            "mean_test_score": 1 - errors,
        }
        return search, best, refits, {"theta_": theta, "C_": C, "cv_results_": results}


def _factors_by_preference(C_factors: ArrayLike) -> np.ndarray:
    """The distinct factors, from the nearest to 1 on a logarithmic scale to the farthest."""
    given = np.atleast_1d(np.asarray(C_factors, dtype=object))
    if given.ndim != 1 or not given.size:
        raise ValueError(f"C_factors must be a non-empty list of numbers, got {C_factors!r}.")
    factors = np.unique([check_positive("Each of C_factors", factor) for factor in given])
    return factors[np.argsort(np.abs(np.log(factors)).round(12), kind="stable")]
