"""Reading chapters, and executing them with papermill."""

import ast
import hashlib
import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import distributions
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
import papermill
import psutil
import yaml
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbformat import NotebookNode

ROOT = Path(__file__).parents[1]
#: No progress bars in the pages, and an uncertified fit stops its chapter.
KERNEL_ENVIRONMENT = {"TQDM_DISABLE": "1", "PYTHONWARNINGS": "error:The fit at theta"}


class BookError(Exception):
    """A problem that the reader can fix, reported without a traceback."""


def pages(root: Path = ROOT) -> list[Path]:
    """The source of every page, in the order of the table of contents."""
    toc = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    names = [toc["root"], *(entry["file"] for part in toc["parts"] for entry in part["chapters"])]
    listed = [root / f"{name}.md" for name in names]
    if differing := set(listed) ^ set((root / "book").glob("*.md")):
        raise BookError(f"_toc.yml and book/ disagree about {sorted(p.name for p in differing)}.")
    return listed


def chapters(root: Path = ROOT) -> dict[str, Path]:
    """The pages that are notebooks, by name."""
    return {p.stem: p for p in pages(root) if is_myst_markdown_notebook(p.read_text("utf-8"))}


def read(path: Path) -> NotebookNode:
    """A chapter as a notebook without outputs."""
    notebook = read_myst_markdown_notebook(path.read_text(encoding="utf-8"))
    notebook.metadata.pop("jupytext", None)
    return notebook


def _parameter_source(notebook: NotebookNode) -> str:
    cells = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    if len(cells) != 1:
        raise BookError("A chapter needs exactly one cell tagged `parameters`.")
    return str(cells[0].source)


def defaults(notebook: NotebookNode) -> dict[str, Any]:
    """The values in the parameters cell."""
    assignments: list[Any] = ast.parse(_parameter_source(notebook)).body
    return {line.targets[0].id: ast.literal_eval(line.value) for line in assignments}


def quick(notebook: NotebookNode) -> dict[str, Any]:
    """The small values given in the parameters cell as ``name = 50  # quick: 5``."""
    found = re.findall(r"^(\w+) = .*# quick: (.*)$", _parameter_source(notebook), re.M)
    return {name: ast.literal_eval(value) for name, value in found}


def parse_parameters(notebook: NotebookNode, pairs: list[list[str]]) -> dict[str, Any]:
    """Command-line values, typed like the defaults. papermill would let a misspelt name pass."""
    known, parsed = defaults(notebook), {}
    for name, text in pairs:
        if name not in known:
            raise BookError(f"This chapter has no parameter {name!r}. It has {', '.join(known)}.")
        kind, value = type(known[name]), text
        if kind is not str:
            with suppress(ValueError, SyntaxError):
                value = ast.literal_eval(text)
        if type(value) not in ((float, int) if kind is float else (kind,)):
            raise BookError(f"{name} needs a value like {known[name]!r}, got {text!r}.")
        parsed[name] = value
    return parsed


@contextmanager
def _memory_watch() -> Iterator[list[int]]:
    """Samples of the resident memory of this process and all its descendants."""
    samples, done, me = [0], threading.Event(), psutil.Process()

    def watch() -> None:
        while not done.wait(0.25):
            with suppress(psutil.Error):
                samples.append(sum(p.memory_info().rss for p in [me, *me.children(True)]))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield samples
    finally:
        done.set()


def execute(path: Path, parameters: dict[str, Any], cwd: Path | None = None) -> NotebookNode:
    """Run a chapter in `cwd`, by default in an empty folder that is then thrown away."""
    os.environ.update(KERNEL_ENVIRONMENT)
    with TemporaryDirectory() as folder, _memory_watch() as memory:
        source = Path(folder) / f"{path.stem}.ipynb"
        nbformat.write(read(path), source)
        try:
            notebook: NotebookNode = papermill.execute_notebook(
                source,
                None,
                parameters,
                progress_bar=False,
                cwd=cwd or folder,
                extra_arguments=["--IPKernelApp.log_level=ERROR"],
            )
        except papermill.PapermillExecutionError as error:
            where = f"{path.name} failed in this cell:\n\n{error.source}\n\n"
            raise BookError(f"{where}{error.ename}: {error.evalue}") from None
    notebook.metadata["run"] = {
        "seconds": notebook.metadata.papermill.duration,
        "bytes": max(memory),
    }
    for part in (notebook, *notebook.cells):  # these hold local paths and clock times
        part.metadata.pop("papermill", None)
        part.metadata.pop("execution", None)
    return notebook


def fingerprint(path: Path, *settings: object) -> str:
    """Changes with the chapter, the library, this file, any installed package or `settings`."""
    library = (p for p in (ROOT / "flame").rglob("*") if p.suffix in (".py", ".csv"))
    packages = sorted(f"{d.name}=={d.version}" for d in distributions())
    digest = hashlib.sha256(repr((packages, settings)).encode())
    for file in (path, Path(__file__), *sorted(library)):
        digest.update(file.read_bytes())
    return digest.hexdigest()
