"""Limits on BLAS threads and memory."""

import os
from contextlib import AbstractContextManager, nullcontext
from functools import cache

import scipy.linalg  # noqa: F401  (SciPy's BLAS must be loaded before the controller looks)
from threadpoolctl import ThreadpoolController

GIB = 2**30
_controller = cache(ThreadpoolController)


def single_thread(when: bool = True) -> AbstractContextManager[object]:
    """Keep BLAS on one thread: waking others costs more than a small factorisation."""
    return _controller().limit(limits=1, user_api="blas") if when else nullcontext()


def _memory_limit() -> float:
    if setting := os.environ.get("FLAME_MEMORY_GIB"):
        try:
            return float(setting) * GIB
        except ValueError:
            raise ValueError(f"FLAME_MEMORY_GIB must be a number, got {setting!r}.") from None
    if hasattr(os, "sysconf"):
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 4
    return 4 * GIB


def require_memory(rows: int, columns: int) -> None:
    """Refuse a working matrix that, with the few copies a solver makes, would not fit."""
    size, limit = 8 * rows * columns, _memory_limit()
    if size > limit:
        raise MemoryError(
            f"This problem needs a {rows:,} x {columns:,} working matrix of {size / GIB:,.3g} GiB, "
            f"above the limit of {limit / GIB:.3g} GiB. Use fewer rows or features, or set "
            "FLAME_MEMORY_GIB (by default a quarter of the machine's memory)."
        )
