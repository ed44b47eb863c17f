"""Keeping BLAS on one thread, where waking others costs more than a small factorisation."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  (SciPy's BLAS must be loaded before the controller looks)
from threadpoolctl import ThreadpoolController

_OWNER = threading.Lock()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def single_thread() -> Iterator[None]:
    """A context in which BLAS uses one thread.

    Only the first of overlapping fits sets the limit, and only that fit lifts it. BLAS has one
    setting for the whole process. If each fit saved and restored it, a fit that began during
    another would save "one thread", and could restore that for good.
    """
    if not _OWNER.acquire(blocking=False):
        yield
        return
    try:
        with _blas().limit(limits=1):
            yield
    finally:
        _OWNER.release()
