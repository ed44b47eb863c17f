"""A rule's held-out errors, and intervals for the true errors of its final fit.

A binomial interval would do for a fixed rule and independent test samples. Cross-validation has
neither, which calls for three corrections. The chapter "Your own data" derives and measures them.
"""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import betaincinv, ndtr, ndtri
from sklearn.metrics import roc_auc_score

from flame._estimators.linear import predicted
from flame._fitting.folds import Folds
from flame.report._rules import towards


class Trial:
    """One rule's cross-validation. `fold_scores` holds, for each fold's fit, every row's scores."""

    def __init__(
        self, y: np.ndarray, units: np.ndarray, folds: Folds, fold_scores: np.ndarray
    ) -> None:
        self.y, self.units, self.folds, self.fold_scores = y, units, folds, fold_scores
        self.classes = np.unique(y)
        self.guessing = 1 - 1 / len(self.classes)  # the error of any rule that ignores the features
        self.fold_of_row = np.empty(len(y), dtype=int)
        for number, (_, test) in enumerate(folds):
            self.fold_of_row[test] = number
        self.scores = fold_scores[self.fold_of_row, np.arange(len(y))]  # from the fit without it
        self.predictions = predicted(self.scores, self.classes)

    @cached_property
    def instability(self) -> float:
        """The share of the scores' variance in a class that is an accident of the training set.

        It is the jackknife's estimate. Two of k fits differ in one part in k - 1 of their samples,
        so their scores' correlation falls short of 1 by that part of the share.
        """
        residuals = self.fold_scores.copy()
        for label in self.classes:
            residuals[:, self.y == label] -= residuals[:, self.y == label].mean(1, keepdims=True)
        k = len(self.folds)
        residuals = residuals.reshape(k, -1)
        if not np.ptp(residuals, axis=1).all():
            return 1.0
        correlation = np.corrcoef(residuals)[np.triu_indices(k, 1)].mean()
        return float(min((k - 1) * (1 - correlation), 1))

    @cached_property
    def _tallies(self) -> pd.DataFrame:
        """Each class's size and mistakes, and how many independent samples its rows are worth."""
        rows = {}
        for label in self.classes.tolist():
            is_own = self.y == label
            wrong = self.predictions[is_own] != label
            worth = _worth(towards(label, self.scores, self.classes)[is_own], self.units[is_own])
            rows[label] = len(wrong), wrong.sum(), wrong.mean(), worth
        headings = ["samples", "wrong", "error", "worth"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=headings)

    @property
    def class_errors(self) -> pd.DataFrame:
        """Each class's error and its 95% interval."""
        low, high = self._limits(self._tallies.error, self._tallies.worth)
        return self._tallies.drop(columns="worth").assign(low=low, high=high)

    @property
    def interval(self) -> tuple[float, float, float]:
        """The within-class error and its 95% interval, as for one proportion of equal variance."""
        errors, worth = self._tallies.error, self._tallies.worth
        smoothed = (errors * worth + 0.5) / (worth + 1)  # so that no class has a variance of 0
        variance = (smoothed * (1 - smoothed) / worth).sum() / len(worth) ** 2
        low, high = self._limits(errors.mean(), smoothed.mean() * (1 - smoothed.mean()) / variance)
        return errors.mean(), min(float(low), self.guessing), float(high)

    def _limits(self, error: Any, worth: Any) -> tuple[np.ndarray, np.ndarray]:
        # Each of two samples sways the other's prediction, so their accidents can count twice.
        low, high = jeffreys(error, worth / (1 + self.instability), tail=0.025)
        # The final fit has one more fold, so less noise, and a longer lead over guessing.
        lead = np.maximum(ndtri(self.guessing) - ndtri(low), 0)
        lead /= np.sqrt(1 - self.instability / len(self.folds))
        return np.minimum(low, ndtr(ndtri(self.guessing) - lead)), high

    @property
    def auc(self) -> float:
        """The area under the ROC curve, averaged over each class against the rest."""
        areas = [
            roc_auc_score(self.y == label, towards(label, self.scores, self.classes))
            for label in self.classes
        ]
        return float(np.mean(areas))

    @property
    def lost_classes(self) -> list[object]:
        """The classes whose error is not below that of guessing, by a one-sided test at 5%."""
        _, high = jeffreys(self._tallies.error, self._tallies.worth, tail=0.05)
        return self.classes[high >= self.guessing].tolist()


def jeffreys(rate: Any, size: Any, tail: float) -> tuple[np.ndarray, np.ndarray]:
    """Limits for a proportion, which stay apart even when no error was seen."""
    shape = rate * size + 0.5, (1 - rate) * size + 0.5
    low, high = betaincinv(*shape, tail), betaincinv(*shape, 1 - tail)
    return np.minimum(np.asarray(low), rate), np.maximum(np.asarray(high), rate)


def _worth(scores: np.ndarray, units: np.ndarray) -> float:
    """From one sample a unit, if the scores in each unit agree, to one a row, if they do not."""
    _, unit_of_row, sizes = np.unique(units, return_inverse=True, return_counts=True)
    spread = scores - (np.bincount(unit_of_row, scores) / sizes)[unit_of_row]
    within = spread @ spread / max(len(scores) - len(sizes), 1)
    likeness = max(1 - within / scores.var(ddof=1), 0) if within > 0 and np.ptp(scores) else 1
    typical_size = sizes @ sizes / len(scores)
    return len(scores) / (1 + (typical_size - 1) * likeness)
