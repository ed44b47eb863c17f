"""What the estimators do once they are fitted: score and classify with their hyperplanes."""

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from flame._docstrings import parameters_as_in
from flame._estimators.pickles import Stamped
from flame._validation.data import ARRAYS


class LinearClassifier(Stamped, ClassifierMixin, BaseEstimator):
    """One hyperplane for two classes, or one for each class against the rest."""

    classes_: np.ndarray
    coef_: np.ndarray
    intercept_: np.ndarray

    # With metadata routing on, groups reach the inner folds without being asked for.
    __metadata_request__fit = {"groups": True}

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "coef_")

    def decision_function(self, X: ArrayLike) -> np.ndarray:
        """The scores ``X @ coef_.T + intercept_``, with a column for each class.

        Two classes get one score a row, in a vector, and a positive one stands for ``classes_[1]``.

        Parameters
        ----------
        X : array-like or sparse matrix of shape (n, d)
            One sample a row, with the features that the classifier was fitted on.
        """
        check_is_fitted(self)
        scores = validate_data(self, X, reset=False, **ARRAYS) @ self.coef_.T + self.intercept_
        return scores[:, 0] if len(self.classes_) == 2 else scores

    @parameters_as_in(decision_function)
    def predict(self, X: ArrayLike) -> np.ndarray:
        """The label of each row, which is one of ``classes_``."""
        return predicted(self.decision_function(X), self.classes_)


def predicted(scores: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """The class that each row of scores stands for."""
    return classes[scores.argmax(axis=1) if scores.ndim == 2 else (scores > 0).astype(int)]
