"""Break each function of `flame.theory` in turn, and require that some verdict changes."""

import argparse
import inspect
import sys
from collections.abc import Iterator
from functools import partial

from nbformat.v4 import new_code_cell

from flame import theory
from tools import chapters, ledger
from tools.chapters import BookError
from tools.execution import execute_notebook
from tools.schedule import Share, run_all

#: Runs before the chapter. It doubles what one function, method or property returns.
MUTATION = """
from flame import theory

def doubled(function):
    def wrong(*arguments, **options):
        result = function(*arguments, **options)
        is_tuple = isinstance(result, tuple)
        return tuple(2 * part for part in result) if is_tuple else 2 * result
    return wrong

right = theory.{name}
theory.{name} = property(doubled(right.fget)) if isinstance(right, property) else doubled(right)
"""


def targets() -> Iterator[tuple[str, str]]:
    """Each public function, method and property, and the chapter that tests it."""
    for name in theory.__all__:
        member = getattr(theory, name)
        chapter = member.__module__.rpartition("._")[2]  # each file is named for its chapter
        if not inspect.isclass(member):
            yield name, chapter
            continue
        for attribute, value in vars(member).items():
            is_computed = inspect.isfunction(value) or isinstance(value, property)
            if is_computed and not attribute.startswith("_"):
                yield f"{name}.{attribute}", chapter


def changed_verdicts(name: str, chapter: str, share: Share) -> list[str]:
    """The claims whose verdict is not the described one while `name` is broken."""
    notebook = chapters.read(chapters.chapters()[chapter])
    notebook.cells.insert(0, new_code_cell(MUTATION.format(name=name)))
    try:
        run = execute_notebook(notebook, f"{chapter}.md", {}, share=share)
    except BookError as error:
        return [f"(the chapter stops: {str(error).splitlines()[-1]})"]
    problems = ledger.disagreements(run, ledger.described(chapter))
    return [problem.partition(":")[0] for problem in problems]


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="functions or chapters")
    only = parser.parse_args().only
    jobs = {
        name: partial(changed_verdicts, name, chapter)
        for name, chapter in targets()
        if not only or {name, chapter} & set(only)
    }
    if not jobs:
        sys.exit(f"error: {', '.join(only)} is no function of flame.theory, nor a chapter on one.")
    results = run_all(jobs)
    for name, changed in results.items():
        print(f"{name}: {', '.join(changed) or 'NO VERDICT CHANGED'}")
    survivors = [name for name, changed in results.items() if not changed]
    if survivors:
        sys.exit(f"error: no claim holds {', '.join(survivors)}.")


if __name__ == "__main__":
    main()
