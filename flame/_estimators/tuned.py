"""What the cross-validated estimators share: their folds, intercepts and probabilities."""

import warnings
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import softmax
from sklearn.exceptions import NotFittedError
from sklearn.utils.metaestimators import available_if

from flame._docstrings import parameters_as_in
from flame._estimators.classifier import FLAMEClassifier
from flame._estimators.linear import LinearClassifier
from flame._fitting.data_matrix import DataMatrix, threads_for
from flame._fitting.folds import Folds, tuning_folds
from flame._fitting.held_out import by_class
from flame._fitting.training_set import Solved, warn_if_zero
from flame._fitting.tuning import LabelledSample, Search
from flame._validation.data import check_groups, check_training_data, classes_of, remember_features
from flame._validation.twins import warn_if_twins
from flame._validation.weights import check_weights

#: The search, the place of the chosen candidate in it, that candidate's fit of each class to all
#: the rows, and the fitted attributes that describe the choice.
Choice = tuple[Search, int, Sequence[Solved], dict[str, Any]]

TIE_BREAK = 1e-12  # a lead in probability that survives rounding


def _has_curve(estimator: "TunedClassifier") -> bool:
    if not estimator._places_intercept():
        raise AttributeError('Probabilities need intercept="held-out".')
    return True


class TunedClassifier(LinearClassifier):
    """Balanced classes, a choice among candidates, and intercepts placed by held-out scores."""

    cv: Any
    random_state: Any
    cv_results_: dict[str, Any]

    def _choose(self, sample: LabelledSample, folds: Folds, groups: np.ndarray | None) -> Choice:
        raise NotImplementedError

    def _places_intercept(self) -> bool:
        return True

    @parameters_as_in(FLAMEClassifier.fit)
    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> Self:
        """Choose a candidate, fit all the rows with it, and place the intercept.

        Parameters
        ----------
        sample_weight : array-like of shape (n,), optional
            Weights within the classes, for fitting and for scoring. A row of weight 0 is left out.
            Whole numbers count as repeated rows, once any common factor is cancelled.
        groups : array-like of shape (n,), optional
            The patient, say, of each row. Numbered folds keep each whole; a splitter is given them.
            Without them, wide data whose rows come in near twins get a :class:`NearTwinsWarning`.
        """
        matrix, labels = check_training_data(X, y, estimator=self)
        w = check_weights(sample_weight, len(labels))
        groups = check_groups(groups, len(labels))
        classes = classes_of(labels[w > 0])
        folds = tuning_folds(self.cv, matrix, labels, w, groups, self.random_state)
        data = DataMatrix(matrix)
        sample = LabelledSample(data, np.searchsorted(classes, labels), w, len(classes))

        with threads_for(data):
            search, best, refits, description = self._choose(sample, folds, groups)
            planes = [training.hyperplanes([fit]) for training, fit in refits]
            coefs, intercepts = (np.concatenate(part) for part in zip(*planes, strict=True))
            shifts, slope = search.place(best, refits)
        if groups is None and data.is_wide:
            warn_if_twins(data.gram, sample.codes, folds)
        _warn_if_untested(classes, search.held_out.classes)
        warn_if_zero(coefs)

        remember_features(self, X)  # only now, so a failed fit changes nothing
        self.__dict__.update(description)
        self.classes_, self.coef_, self.slope_ = classes, coefs, slope
        self.intercept_ = intercepts + shifts if self._places_intercept() else intercepts
        self.best_index_ = best
        self.dual_gap_ = float(max(fit.gap for _, fit in refits))
        return self

    @available_if(_has_curve)
    @parameters_as_in(LinearClassifier.predict)
    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        """The probability of each of ``classes_``, **if they are equally likely beforehand**.

        It comes from the logistic curve through the held-out scores, which also places the
        intercept, so the likeliest class is the one that :meth:`predict` gives. For other prior
        probabilities, multiply each column by its class's, and rescale each row to add up to 1.
        From a few dozen samples it errs towards caution if the signal is strong. With a weak one
        or none it can be too bold, above all for the sparse rule.
        """
        scores = self.decision_function(X)
        if not hasattr(self, "slope_"):
            raise NotFittedError(
                "This classifier was fitted by a release of flame that kept no curve for "
                "probabilities. It still predicts. For probabilities, fit it again."
            )
        scores = by_class(scores.reshape(len(scores), -1))
        log_odds = self.slope_ * (scores - scores.max(axis=1, keepdims=True))
        log_odds[scores < scores.max(axis=1, keepdims=True)] -= TIE_BREAK
        return softmax(log_odds, axis=1)


def _warn_if_untested(classes: np.ndarray, tested: np.ndarray) -> None:
    if untested := np.delete(classes, tested).tolist():
        if len(tested) < 2:
            result = "nothing is tuned, and the intercept is the fitted one"
        else:
            result = "each keeps its fitted intercept, and may never be predicted"
        message = (
            f"No fold holds out the classes {untested}, so {result}. "
            "A class needs two samples (two groups, if any are given) and a place in a test split."
        )
        warnings.warn(message, stacklevel=3)
