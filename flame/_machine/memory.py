"""How much memory a working matrix may take."""

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath

import numpy as np
import psutil

GIB = 2**30
WIDE = 3  # rows a feature up to which the Gram matrix's method is the faster
COPIES = 4  # a solver holds a few matrices of the working size at once
LARGEST_KEPT_BLOCK = 31 * 2**20  # bytes; glibc ignores any above 32 MiB
MEMBERSHIP = Path("/proc/self/cgroup")
CONTROL_GROUPS = Path("/sys/fs/cgroup")


def is_wide(shape: tuple[int, ...]) -> bool:
    """Whether to work with the n x n Gram matrix, and not with the n x d features."""
    return shape[0] <= WIDE * shape[1]


def check_size(shape: tuple[int, ...]) -> None:
    """Refuse a shape whose working matrix would not fit in memory."""
    require_memory(shape[0], shape[0] if is_wide(shape) else shape[1])


def memory_limit() -> float:
    """The bytes that one matrix may take: ``FLAME_MEMORY_GIB``, or a share of the memory."""
    setting = os.environ.get("FLAME_MEMORY_GIB")
    if not setting:
        return available_memory() / COPIES
    try:
        limit = float(setting)
    except ValueError:
        limit = 0.0
    if not limit > 0:
        raise ValueError(f"FLAME_MEMORY_GIB must be a number above 0, got {setting!r}.")
    return limit * GIB


def require_memory(rows: int, columns: int) -> None:
    """Refuse a working matrix that, with the few copies a solver makes, would not fit."""
    size = 8 * rows * columns
    limit = memory_limit()
    if size > limit:
        raise MemoryError(
            f"This problem needs a {rows:,} x {columns:,} working matrix of {size / GIB:,.3g} GiB, "
            f"above the limit of {limit / GIB:.3g} GiB. Use fewer rows or features, or set "
            "FLAME_MEMORY_GIB (by default a quarter of the memory that this process may use)."
        )


@cache
def available_memory() -> int:
    """The least of the machine's memory, a container's limit and ``ulimit -v``, in bytes."""
    return min([psutil.virtual_memory().total, *_container_limits(), *_address_space_limit()])


@cache
def reuse_freed_memory() -> None:
    """Stop glibc from giving each large temporary back to the system, to be faulted in again.

    It keeps blocks up to the size of the largest that has been freed. This one is never touched.
    """
    np.empty(LARGEST_KEPT_BLOCK, dtype=np.uint8)


def _container_limits() -> Iterator[int]:
    """The limits on this process's Linux control group and on every group above it."""
    for line in _text_of(MEMBERSHIP).splitlines():
        _, controllers, group = line.split(":", 2)
        if not controllers:  # version 2 of control groups
            root, name = CONTROL_GROUPS, "memory.max"
        elif "memory" in controllers.split(","):  # version 1
            root, name = CONTROL_GROUPS / "memory", "memory.limit_in_bytes"
        else:
            continue
        folder = PurePosixPath(group.lstrip("/"))
        for level in (folder, *folder.parents):
            limit = _text_of(root / level / name).strip()
            if limit.isdigit():  # "max" means no limit
                yield int(limit)


def _address_space_limit() -> Iterator[int]:
    try:
        import resource
    except ImportError:  # Windows
        return
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit > 0:
        yield limit


def _text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8")
    except OSError:
        return ""
