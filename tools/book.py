"""Build the website, rerun one chapter, or try the verdicts on other seeds."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml

from flame.datasets import DataUnavailableError, load_lung
from tools import chapters, ledger
from tools.chapters import ROOT, BookError
from tools.download import plain_notebook

BUILD = ROOT / "_build"


def has_data() -> bool:
    """Whether the lung data can be had. In CI they must."""
    try:
        load_lung()
    except DataUnavailableError as error:
        if os.environ.get("CI"):
            raise BookError(f"CI needs the real data. {error}") from None
        print(f"The lung analyses will not be recomputed. {error}", flush=True)
        return False
    except ValueError as error:
        raise BookError(str(error)) from None
    return True


def executed(path: Path, quick: bool, data: bool) -> Path:
    """A chapter's executed notebook, reused only if nothing that it depends on has changed."""
    target = BUILD / ("executed-quick" if quick else "executed") / f"{path.stem}.ipynb"
    key = chapters.fingerprint(path, data)
    if target.exists() and nbformat.read(target, 4).metadata.run.key == key:
        print(f"{path.stem}: unchanged", flush=True)
        return target
    print(f"{path.stem}: ", end="", flush=True)
    notebook = chapters.execute(path, chapters.quick(chapters.read(path)) if quick else {})
    notebook.metadata.run.key = key
    save(notebook, target)
    print(f"{notebook.metadata.run.seconds:.0f} s", flush=True)
    return target


def save(notebook: nbformat.NotebookNode, target: Path) -> None:
    """Write a notebook whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, target.with_suffix(".tmp"))
    target.with_suffix(".tmp").replace(target)


def build(quick: bool) -> None:
    """Execute every chapter and render those notebooks. A failure leaves the last site intact."""
    data, stage = has_data(), BUILD / "stage"
    notebooks = [executed(path, quick, data) for path in chapters.chapters().values()]
    shutil.rmtree(stage, ignore_errors=True)
    shutil.copytree(ROOT / "book", stage / "book", ignore=shutil.ignore_patterns(".*"))
    for notebook in notebooks:
        (stage / "book" / f"{notebook.stem}.md").unlink()
        shutil.copy(notebook, stage / "book")
    shutil.copy(ROOT / "_toc.yml", stage)
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    config["sphinx"]["local_extensions"] = {"tools.extension": str(ROOT)}
    config["sphinx"]["config"]["flame_quick"] = quick
    (stage / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")

    program = Path(sys.executable).with_name("jupyter-book")
    command = [str(program), "build", str(stage), "--warningiserror", "--keep-going", "-q"]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise BookError(f"The site did not build.\n{result.stdout}{result.stderr}")
    shutil.rmtree(BUILD / "html", ignore_errors=True)
    (stage / "_build" / "html").rename(BUILD / "html")
    print(f"Open {BUILD / 'html' / 'index.html'}")


def rerun(name: str, pairs: list[list[str]]) -> None:
    """Run one chapter in the current folder, leaving the site alone."""
    known = chapters.chapters()
    if name not in known:
        raise BookError(f"There is no chapter {name!r}. Choose from {', '.join(known)}.")
    parameters = chapters.parse_parameters(chapters.read(known[name]), pairs)
    notebook = chapters.execute(known[name], parameters, Path.cwd())
    save(plain_notebook(notebook), BUILD / "reruns" / f"{name}.ipynb")
    for claim in ledger.recorded(notebook):
        print(f"{claim['id']}: {claim['verdict']}")
    print(f"Wrote {BUILD / 'reruns' / name}.ipynb")


def try_seeds(seeds: list[int], names: list[str] | None) -> None:
    """Rerun the chapters that make claims, and fail if a verdict differs from the text."""
    problems = []
    for name, path in chapters.chapters().items():
        if ledger.written(chapters.read(path)) and name in (names or [name]):
            for seed in seeds:
                found = ledger.disagreements(chapters.execute(path, {"seed": seed}))
                print(f"{name}, seed {seed}:", *found or ["as written"], flush=True)
                problems += found
    if problems:
        raise BookError(f"{len(problems)} verdicts differ from the text.")


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(prog="python -m tools.book", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("build").add_argument("--quick", action="store_true")
    one = commands.add_parser("chapter")
    one.add_argument("name")
    one.add_argument("-p", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"))
    many = commands.add_parser("seeds")
    many.add_argument("seeds", nargs="+", type=int)
    many.add_argument("--only", nargs="+", metavar="CHAPTER")
    options = parser.parse_args()
    try:
        if options.command == "build":
            build(options.quick)
        elif options.command == "chapter":
            rerun(options.name, options.p)
        else:
            try_seeds(options.seeds, options.only)
    except BookError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
