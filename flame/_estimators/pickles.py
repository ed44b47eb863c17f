"""Stamping pickles with the library's version, and opening those of earlier releases."""

import re
import sys
import warnings
from importlib import import_module
from typing import Any

from flame._version import __version__

STAMP = "_flame_version"
UNSTAMPED = "0.1.0"  # the one release that wrote no stamp

#: A pickle names the module of its class, so each module that held one must stay importable.
MOVED_MODULES = {
    "flame._estimator": "flame._estimators.classifier",
    "flame._fitting.cross_validation": "flame._fitting.theta_rules",
    "flame._path": "flame._estimators.path",
}


def register_moved_modules() -> None:
    """Let the old names of modules stand for the new."""
    for old, new in MOVED_MODULES.items():
        sys.modules[old] = import_module(new)


class Stamped:
    """A mixin whose pickles record the version that made them."""

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, STAMP: __version__}

    def __setstate__(self, state: dict[str, Any]) -> None:
        attributes = dict(state)
        version = attributes.pop(STAMP, UNSTAMPED)
        if _release(version) > _release(__version__):
            message = (
                f"This {type(self).__name__} was saved by flame {version}, which is newer than "
                f"the installed {__version__}. Upgrade, or its results may be wrong."
            )
            warnings.warn(message, stacklevel=2)
        self.__dict__.update(attributes)


def _release(version: str) -> list[int]:
    """The numbers that a version starts with, so that 0.3.0rc1 and 0.3.0.dev2 count as 0.3.0."""
    numbers = re.split(r"[^\d.]", version)[0]
    return [int(part) for part in numbers.split(".") if part]
