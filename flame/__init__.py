"""FLAME: the linear classifiers between DWD (theta = 0) and the SVM (theta = 1).

Importing this loads the classifier alone. Each other module is loaded when it is first used.
"""

from importlib import import_module as _import_module
from pkgutil import iter_modules as _iter_modules
from types import ModuleType as _ModuleType

from flame._estimators.classifier import FLAMEClassifier
from flame._estimators.classifier_cv import FLAMEClassifierCV
from flame._estimators.path import FlamePath, default_C, flame_path
from flame._estimators.pickles import register_moved_modules as _register_moved_modules
from flame._estimators.sparse_cv import SparseFLAMEClassifierCV
from flame._fitting.training_set import ZeroDirectionWarning
from flame._loss import loss
from flame._validation.twins import NearTwinsWarning
from flame._version import __version__ as __version__

__all__ = [
    "FLAMEClassifier",
    "FLAMEClassifierCV",
    "FlamePath",
    "NearTwinsWarning",
    "SparseFLAMEClassifierCV",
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

_MODULES = [each.name for each in _iter_modules(__path__) if not each.name.startswith("_")]


def __getattr__(name: str) -> _ModuleType:
    if name not in _MODULES:
        raise AttributeError(f"module 'flame' has no attribute {name!r}")
    return _import_module(f"flame.{name}")


def __dir__() -> list[str]:
    # help() loads all that is listed here, and `proofs` needs an extra.
    return sorted({*globals(), *(name for name in _MODULES if name != "proofs")})


_register_moved_modules()
