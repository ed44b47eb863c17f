import os
from types import SimpleNamespace

import psutil
import pytest

from flame._machine import memory
from flame._machine.memory import GIB


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A machine of 64 GiB, and a function that writes the files of its control groups."""
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=64 * GIB))
    monkeypatch.setattr(memory, "_address_space_limit", list)
    monkeypatch.setattr(memory, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(memory, "CONTROL_GROUPS", tmp_path)
    monkeypatch.delenv("FLAME_MEMORY_GIB", raising=False)

    def write(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    memory.available_memory.cache_clear()
    yield write
    memory.available_memory.cache_clear()


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 64),
        ({"membership": "0::/", "memory.max": 2 * GIB}, 2),
        ({"membership": "0::/", "memory.max": "max"}, 64),
        (
            {"membership": "0::/job/step", "job/memory.max": 8 * GIB, "job/step/memory.max": "max"},
            8,
        ),
        ({"membership": "4:memory:/docker/abc", "memory/memory.limit_in_bytes": 4 * GIB}, 4),
        ({"membership": "4:memory:/", "memory/memory.limit_in_bytes": 2**63 - 4096}, 64),
    ],
    ids=["no groups", "container", "unlimited", "parent", "version 1", "version 1 unlimited"],
)
def test_the_limit_is_a_quarter_of_what_the_process_may_use(machine, files, expected):
    machine(files)
    assert memory.memory_limit() == expected * GIB / 4


def test_the_memory_is_known_without_sysconf_as_on_windows(machine, monkeypatch):
    monkeypatch.delattr(os, "sysconf", raising=False)
    assert memory.memory_limit() == 64 * GIB / 4


def test_a_matrix_too_large_for_the_container_is_refused(machine):
    machine({"membership": "0::/", "memory.max": GIB})
    memory.require_memory(5000, 5000)
    with pytest.raises(MemoryError, match="limit of 0.25 GiB"):
        memory.require_memory(6000, 6000)


@pytest.mark.parametrize("setting", ["lots", "0", "-1", "nan"])
def test_a_bad_setting_is_named(monkeypatch, setting):
    monkeypatch.setenv("FLAME_MEMORY_GIB", setting)
    with pytest.raises(ValueError, match="FLAME_MEMORY_GIB must be a number above 0"):
        memory.memory_limit()
