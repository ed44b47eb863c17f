"""FLAME: the linear classifiers between DWD (theta = 0) and the SVM (theta = 1)."""

from flame import datasets, metrics, models, selection, study, theory
from flame._estimator import FLAMEClassifier
from flame._loss import loss
from flame._path import FlamePath, default_C, flame_path
from flame._task import ZeroDirectionWarning

__all__ = [
    "FLAMEClassifier",
    "FlamePath",
    "ZeroDirectionWarning",
    "datasets",
    "default_C",
    "flame_path",
    "loss",
    "metrics",
    "models",
    "selection",
    "study",
    "theory",
]
