"""The rules that are compared, and the preparation that comes before them."""

from typing import Any

import numpy as np
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from flame import FLAMEClassifier, FLAMEClassifierCV, SparseFLAMEClassifierCV
from flame.report._normalise import LibrarySize
from flame.report._settings import Settings

RECOMMENDED, LOGISTIC, DENSE = "recommended", "logistic regression", "dense"


def preparation(settings: Settings) -> Pipeline:
    """The unfitted steps before a classifier. Every training set gets its own."""
    steps: list[tuple[str, Any]] = []
    if settings.normalise:
        steps.append(("normalise", LibrarySize(settings.normalise)))
    if settings.log:
        steps.append(("log", FunctionTransformer(np.log1p)))
    if settings.impute:
        steps.append(("impute", SimpleImputer(keep_empty_features=True)))
    steps.append(("scale", StandardScaler(with_std=settings.standardise)))
    return Pipeline(steps)


def new_rules(folds: int, seed: int) -> dict[str, Any]:
    """The unfitted rules, in the order of the saved columns."""
    return {
        "DWD": FLAMEClassifier(0),
        "adaptive": FLAMEClassifier("adaptive"),
        "trade-off": FLAMEClassifier("tradeoff", cv=folds, random_state=seed),
        "SVM": FLAMEClassifier(1),
        "weighted DWD": FLAMEClassifier(0, class_weight="balanced"),
        RECOMMENDED: SparseFLAMEClassifierCV(random_state=seed),
        LOGISTIC: LogisticRegression(class_weight="balanced", max_iter=1000),
        DENSE: FLAMEClassifierCV(random_state=seed),
    }


def towards(label: object, scores: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """The scores that grow with the evidence for the class `label`."""
    place = classes.tolist().index(label)
    if scores.ndim == 2:
        return scores[:, place]
    return scores if place == 1 else -scores
