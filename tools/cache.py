"""Executing a chapter again only when something that its outputs depend on has changed.

The outputs depend on the chapter's code cells and parameters, on Python and the packages, and on
the files of the library that the run used. Those files are observed, not guessed: see
`tools/tracing`. An imported file counts by its syntax tree, so its comments and layout do not.
"""

import ast
import hashlib
import os
import platform
import sys
from contextlib import suppress
from copy import deepcopy
from functools import cache
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbformat import NotebookNode
from packaging.requirements import Requirement

from flame.datasets._microarrays import at_hand
from tools.chapters import ROOT, read
from tools.execution import execute_notebook
from tools.schedule import Share

LIBRARY = ROOT / "flame"
TRACER = ROOT / "tools" / "tracing" / "sitecustomize.py"
#: These decide how a chapter is run.
RUNNERS = [ROOT / "tools" / name for name in ("cache.py", "execution.py", "warm_kernels.py")]
#: A chapter that imports this depends on which of the real data sets are on this computer.
DATA_FINDER = "imported " + os.path.join("datasets", "_files.py")
#: Other tags only change how a cell is shown.
EXECUTION_TAGS = {"parameters", "raises-exception", "skip-execution"}


class CachedChapter:
    """A chapter with its parameters, and the file that keeps its last run."""

    def __init__(self, path: Path, parameters: dict[str, Any], file: Path) -> None:
        self.name = path.name
        self.source = read(path)
        self.parameters = parameters
        self.file = file

    def reuse(self) -> bool:
        """If the last run's outputs are still right, put today's prose around them."""
        try:
            last = nbformat.read(self.file, 4)
            key, uses = last.metadata.run.key, last.metadata.run.uses
        except (OSError, ValueError, AttributeError):  # absent or damaged
            return False
        if key != self._key(uses):
            return False
        save(_with_outputs(self.source, last), self.file)
        return True

    def execute(self, share: Share | None = None) -> None:
        """Run the chapter and keep the result, with a key unless its inputs changed meanwhile."""
        before = _state()
        with TemporaryDirectory() as folder:
            log = Path(folder) / "uses.txt"
            notebook = execute_notebook(
                self.source, self.name, self.parameters, share=share, variables=_tracing(log)
            )
            uses = sorted(set(log.read_text("utf-8").splitlines())) if log.exists() else []
        if uses:  # every chapter imports the library, so otherwise the tracing failed
            key, after = self._key(uses), _state()
            if all(before.get(name) == after.get(name) for name in _inputs(uses)):
                notebook.metadata.run.update(key=key, uses=uses)
        save(notebook, self.file)

    def _key(self, uses: list[str]) -> str:
        code = [
            (cell.source, sorted(EXECUTION_TAGS.intersection(cell.metadata.get("tags", []))))
            for cell in _code_cells(self.source)
        ]
        parts = [
            code,
            self.parameters,
            [_digest(use) for use in uses],
            DATA_FINDER in uses and at_hand(),
            [_syntax_digest(file.read_bytes()) for file in (TRACER, *RUNNERS)],
            sorted(needed_packages().items()),
            (sys.version, platform.machine(), os.environ.get("FLAME_MEMORY_GIB")),
        ]
        return hashlib.sha256(repr(parts).encode()).hexdigest()


def save(notebook: NotebookNode, target: Path) -> None:
    """Write a notebook whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_suffix(f".{os.getpid()}.tmp")
    nbformat.write(notebook, draft)
    draft.replace(target)


def _tracing(log: Path) -> dict[str, str]:
    """The variables under which a kernel imports this library, and lists what it uses."""
    folders = [str(TRACER.parent), str(LIBRARY.parent), os.environ.get("PYTHONPATH")]
    return {
        "PYTHONPATH": os.pathsep.join(filter(None, folders)),
        "FLAME_TRACE_LIBRARY": str(LIBRARY),
        "FLAME_TRACE_LOG": str(log),
    }


def _state() -> dict[Path | str, object]:
    """When each file of the library was written, and which data sets there are."""
    state: dict[Path | str, object] = {"data": at_hand()}
    for file in LIBRARY.rglob("*"):
        with suppress(FileNotFoundError):
            state[file] = file.stat().st_mtime_ns
    return state


def _inputs(uses: list[str]) -> list[Path | str]:
    """The entries of `_state` that concern a run."""
    files: list[Path | str] = [_file(use) for use in uses]
    return [*files, "data"] if DATA_FINDER in uses else files


def _file(use: str) -> Path:
    return LIBRARY / use.partition(" ")[2]


def _digest(use: str) -> str:
    """Stands for a file, given a line of the trace such as "imported theory/_loss.py"."""
    try:
        content = _file(use).read_bytes()
    except OSError:
        return "absent"
    if use.startswith("imported"):
        return _syntax_digest(content)
    return hashlib.sha256(content).hexdigest()


@cache
def _syntax_digest(code: bytes) -> str:
    with suppress(SyntaxError, ValueError):  # the run will report it
        code = ast.dump(ast.parse(code)).encode()
    return hashlib.sha256(code).hexdigest()


def _code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _with_outputs(source: NotebookNode, run: NotebookNode) -> NotebookNode:
    """`source`, with the outputs of a `run` of the same code."""
    notebook = deepcopy(source)
    notebook.metadata.update({key: run.metadata[key] for key in ("run", "language_info")})
    tags = [cell.metadata.setdefault("tags", []) for cell in notebook.cells]
    for cell in _code_cells(run):
        if "injected-parameters" in cell.metadata.tags:  # papermill's own
            place = next(k for k, names in enumerate(tags) if "parameters" in names)
            notebook.cells.insert(place + 1, cell)
    for cell, executed in zip(_code_cells(notebook), _code_cells(run), strict=True):
        cell.update(outputs=executed.outputs, execution_count=executed.execution_count)
    return notebook


@cache
def needed_packages() -> dict[str, str]:
    """The version of each package that the chapters need, directly or not. Linters do not count."""
    versions: dict[str, str] = {}
    waiting = [Requirement("flame-classifier[chapters]")]
    while waiting:
        wanted = waiting.pop()
        if wanted.name not in versions:
            with suppress(PackageNotFoundError):
                package = distribution(wanted.name)
                versions[wanted.name] = package.version
                needs = map(Requirement, package.requires or [])
                waiting += [need for need in needs if _applies(need, wanted.extras)]
    return versions


def _applies(need: Requirement, extras: set[str]) -> bool:
    return not need.marker or any(need.marker.evaluate({"extra": each}) for each in ["", *extras])
