"""Run ruff on the code in the chapters, which it cannot see inside Markdown."""

import subprocess
import sys
from tempfile import TemporaryDirectory

import nbformat

from tools.chapters import ROOT, chapters, read

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        for name, path in chapters().items():
            nbformat.write(read(path), f"{folder}/{name}.ipynb")
        command = ["-m", "ruff", "check", "--config", str(ROOT / "pyproject.toml"), folder]
        # zip's `strict` would clutter code that is meant to read like mathematics
        sys.exit(subprocess.call([sys.executable, *command, "--ignore", "B905", *sys.argv[1:]]))
