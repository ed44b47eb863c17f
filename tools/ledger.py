"""The claims that a run recorded, checked against the text and joined to their descriptions."""

import re
import subprocess
from collections import Counter
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any

import yaml
from nbformat import NotebookNode

from flame.claims import METADATA_KEY
from tools.chapters import ROOT

VERDICTS = ("holds", "holds with a correction", "fails as stated", "not checkable")
PACKAGES = (
    "flame-classifier numpy scipy scikit-learn pandas cvxpy clarabel sympy joblib papermill "
    "jupyter-book"
)
VERDICT_ROW = re.compile(r"^\| \[.*\]\(#([a-z0-9-]+)\) \| (.*?) \|$", re.M)
Claim = dict[str, Any]


def recorded(notebook: NotebookNode) -> list[Claim]:
    """The claims among a notebook's outputs."""
    outputs = [
        out.get("metadata", {}) for cell in notebook.cells for out in cell.get("outputs", [])
    ]
    return [dict(notes[METADATA_KEY]) for notes in outputs if METADATA_KEY in notes]


def written(notebook: NotebookNode) -> dict[str, str]:
    """The verdicts that a chapter's closing table gives, by claim."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return dict(VERDICT_ROW.findall(text))


def disagreements(notebook: NotebookNode) -> list[str]:
    """Where the text and the evidence of a chapter differ."""
    text, run = written(notebook), {claim["id"]: claim for claim in recorded(notebook)}
    problems = []
    for id in sorted(text | run):
        claim: Claim = run.get(id, {"verdict": None, "evidence": []})
        if text.get(id) != claim["verdict"] or claim["verdict"] not in VERDICTS:
            checks = "".join(
                "\n  {role}, {name}: {measured:.4g} {relation} {predicted:.4g} within "
                "{tolerance:.2g}? {passed}".format(**check)
                for check in claim["evidence"]
            )
            problems.append(
                f"{id}: the text says {text.get(id)!r}, the evidence {claim['verdict']!r}{checks}"
            )
    return problems


def collect(notebooks: dict[str, NotebookNode], folder: Path) -> tuple[list[Claim], list[str]]:
    """Every claim, with its description from `folder`; and what is missing or inconsistent."""
    claims: list[Claim] = []
    problems = []
    for name, notebook in notebooks.items():
        file = folder / f"{name}.yml"
        described = yaml.safe_load(file.read_text(encoding="utf-8")) if file.exists() else {}
        run = recorded(notebook)
        for id in set(described) ^ {claim["id"] for claim in run}:
            problems.append(f"{id}: not in both {name}.md and {file.name}")
        claims += [
            {**claim, **described[claim["id"]], "chapter": name}
            | {"url": f"book/ledger.html#{claim['id']}"}
            | {"evidence_url": f"book/{name}.html#evidence-{claim['id']}"}
            for claim in run
            if claim["id"] in described
        ]
    counts = Counter(claim["id"] for claim in claims)
    for claim in claims:
        if counts[claim["id"]] > 1:
            problems.append(f"{claim['id']}: recorded twice")
        if claim["kind"] == "theorem" and all(c["role"] != "control" for c in claim["evidence"]):
            problems.append(f"{claim['id']}: a theorem needs a negative control")
    return claims, problems


def provenance() -> dict[str, Any]:
    """The commit and the package versions behind this run."""
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        commit = subprocess.check_output(command, cwd=ROOT, text=True, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        commit = "unknown"
    versions = {"python": python_version()} | {name: version(name) for name in PACKAGES.split()}
    return {"commit": commit.strip(), "versions": versions}
