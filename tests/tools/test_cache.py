"""A chapter runs again if, and only if, its outputs may have changed."""

import shutil
from pathlib import Path

import nbformat
import pytest

from tools import cache
from tools.cache import CachedChapter

HEAD = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {name: python3, display_name: Python 3, language: python}
---
# Sums

```{code-cell} ipython3
:tags: [parameters]
size = 2
```

Some prose.
"""
CODE = """
import inspect, pkgutil, subprocess, sys
import flame
print(size, flame.lazy.VALUE, pkgutil.get_data("flame", "used.csv"))
source = inspect.getsource(flame.shown)
subprocess.check_call([sys.executable, "-c", "import flame.in_worker"]);
"""
#: A stand-in for the library, with each way in which a file can be used.
FILES = {
    "__init__.py": "from importlib import import_module\n"
    "def __getattr__(name):\n    return import_module('flame.' + name)\n",
    "lazy.py": "VALUE = 1\n",
    "shown.py": "VALUE = 1\n",
    "in_worker.py": "VALUE = 1\n",
    "unused.py": "VALUE = 1\n",
    "used.csv": "1\n",
    "unused.csv": "1\n",
    "datasets/__init__.py": "",
    "datasets/_files.py": "",
}


def write_project(folder, code):
    for name, text in FILES.items():
        (folder / "flame" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "flame" / name).write_text(text)
    (folder / "sums.md").write_text(f"{HEAD}\n```{{code-cell}} ipython3\n{code}```\n")


def chapter(folder, size=3):
    return CachedChapter(folder / "sums.md", {"size": size}, folder / "sums.ipynb")


def replace(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    write_project(folder, CODE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "LIBRARY", folder / "flame")
        patch.setenv("FLAME_FRESH_KERNELS", "1")
        assert not chapter(folder).reuse()
        chapter(folder).execute()
    return folder


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "LIBRARY", tmp_path / "flame")
    monkeypatch.setenv("FLAME_FRESH_KERNELS", "1")  # each folder would need its own server
    return tmp_path


@pytest.fixture
def project(first_run, folder):
    """A copy of the project, whose chapter has been run."""
    shutil.copytree(first_run, folder, dirs_exist_ok=True)
    assert chapter(folder).reuse()
    return folder


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("flame/lazy.py", "1", "2"),
        ("flame/in_worker.py", "1", "2"),
        ("flame/used.csv", "1", "2"),
        ("flame/shown.py", "1", "1  # a comment that the chapter shows"),
        ("flame/__init__.py", "'flame.'", "'flame._'"),
        ("flame/lazy.py", "= 1", "= = 1"),
        ("sums.md", "print(size", "print(-size"),
        ("sums.md", "size = 2", "size = 4"),
        ("sums.md", "[parameters]", "[parameters, raises-exception]"),
    ],
)
def test_a_change_to_what_it_used_outdates_a_chapter(project, file, old, new):
    replace(project / file, old, new)
    assert not chapter(project).reuse()


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("flame/lazy.py", "VALUE = 1", "# A comment\n\nVALUE = (1)"),
        ("flame/in_worker.py", "1", "1  # a comment"),
        ("flame/unused.py", "1", "2"),
        ("flame/unused.csv", "1", "2"),
    ],
)
def test_other_changes_cost_nothing(project, file, old, new):
    replace(project / file, old, new)
    assert chapter(project).reuse()


def test_new_prose_and_tags_are_put_around_the_old_outputs(project):
    replace(project / "sums.md", "Some prose.", "Other prose.\n\n+++\n\nA new cell.")
    replace(project / "sums.md", "[parameters]", "[parameters, hide-input]")
    assert chapter(project).reuse()
    _, parameters, injected, *prose, code = nbformat.read(project / "sums.ipynb", 4).cells
    assert parameters.metadata.tags == ["parameters", "hide-input"]
    assert "size = 3" in injected.source
    assert [cell.source for cell in prose] == ["Other prose.", "A new cell."]
    assert code.outputs[0].text.startswith("3 1 b'1")


def test_parameters_packages_and_lost_files_outdate_a_chapter(project, monkeypatch):
    assert not chapter(project, size=4).reuse()
    upgraded = cache.needed_packages() | {"numpy": "99"}
    with monkeypatch.context() as later:
        later.setattr(cache, "needed_packages", lambda: upgraded)
        assert not chapter(project).reuse()
    assert chapter(project).reuse()
    (project / "flame" / "lazy.py").unlink()
    assert not chapter(project).reuse()


def test_a_damaged_notebook_is_not_reused(project):
    (project / "sums.ipynb").write_text('{"cells": [')
    assert not chapter(project).reuse()


def test_the_data_concern_only_a_chapter_that_looks_for_them(project, monkeypatch):
    monkeypatch.setattr(cache, "at_hand", lambda: ["alon"])
    assert chapter(project).reuse()
    write_project(project, "import flame.datasets._files\n")
    chapter(project).execute()
    assert chapter(project).reuse()
    monkeypatch.setattr(cache, "at_hand", lambda: ["alon", "lung"])
    assert not chapter(project).reuse()


def test_a_run_during_which_the_library_changed_is_not_reused(folder):
    write_project(folder, "import flame\nopen(flame.lazy.__file__, 'a').write('VALUE = 2')\n")
    chapter(folder).execute()
    assert not chapter(folder).reuse()


def test_the_real_library_is_followed_into_joblibs_workers(tmp_path):
    code = (
        "import flame, joblib\n"
        "flame.datasets.load_results('figure7')\n"
        "task = joblib.delayed(exec)('import flame.theory')\n"
        "joblib.Parallel(2)([task])\n"
    )
    write_project(tmp_path, code)
    chapter(tmp_path).execute()
    uses = nbformat.read(tmp_path / "sums.ipynb", 4).metadata.run.uses
    uses = {Path(use).as_posix() for use in uses}
    assert {"imported theory/__init__.py", cache.DATA_FINDER.replace("\\", "/")} <= uses
    tables = {f"read datasets/tables/{name}.csv" for name in ("figure7", "microarrays")}
    assert {use for use in uses if use.startswith("read")} == tables
    assert not [use for use in uses if "_reader" in use or "report" in use]


def test_only_the_packages_that_chapters_need_can_outdate_them():
    needed = set(cache.needed_packages())
    assert {"numpy", "z3-solver", "clarabel"} <= needed  # clarabel comes through cvxpy
    assert not needed & {"pytest", "mosek", "dask", "ruff", "playwright"}
