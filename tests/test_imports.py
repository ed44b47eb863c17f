"""Imports run one way, and `import flame` loads the classifier alone."""

import ast
import graphlib
import json
import subprocess
import sys
from pathlib import Path

import pytest

import flame

PACKAGE = Path(flame.__file__).parent
#: A part may import itself and the parts on earlier lines. CONTRIBUTING.md has the same map.
LAYERS = [
    {"_version", "_docstrings", "_machine", "_ranks"},
    {"_validation"},
    {"require"},
    {"_loss"},
    {"theory", "claims", "models", "metrics", "study", "_reader"},
    {"proofs", "plotting", "datasets"},
    {"_solvers"},
    {"_fitting"},
    {"_estimators"},
    {"", "selection"},
    {"report"},
    {"__main__"},
]
HEIGHT = {part: height for height, parts in enumerate(LAYERS) for part in parts}


def name_of(file):
    parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


FILES = {name_of(file): file for file in PACKAGE.rglob("*.py")}


def imports(file):
    """Every module of the library that a file imports, even in a function or for types alone."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in FILES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            for alias in node.names if node.module in FILES else []:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in FILES else node.module


GRAPH = {name: set(imports(file)) for name, file in FILES.items()}


def part_of(module):
    return [*module.split("."), ""][1]


def test_there_is_no_circle():
    graphlib.TopologicalSorter(GRAPH).prepare()


@pytest.mark.parametrize("part", sorted(HEIGHT))
def test_imports_run_down(part):
    used = {part_of(each) for name in GRAPH if part_of(name) == part for each in GRAPH[name]}
    assert [each for each in used - {part} if HEIGHT[each] >= HEIGHT[part]] == []


def test_every_part_is_on_the_map():
    assert set(map(part_of, FILES)) == set(HEIGHT)


def test_importing_flame_loads_the_classifier_alone():
    program = "import flame, json, sys; print(json.dumps(list(sys.modules)))"
    loaded = set(json.loads(subprocess.check_output([sys.executable, "-c", program])))
    assert not loaded & {"pooch", "requests", "matplotlib", "cvxpy", "z3"}
    ours = loaded & set(FILES)
    assert all(part_of(name)[:1] in ("_", "") and part_of(name) != "_reader" for name in ours)
    assert sum(len(FILES[name].read_bytes().splitlines()) for name in ours) <= 4200
