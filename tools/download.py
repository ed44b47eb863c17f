"""A chapter as a notebook that reads well in any Jupyter, with no MyST left in it."""

import copy
import re
from functools import cache

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from pybtex.database import parse_file

from tools.chapters import ROOT

DIRECTIVE = re.compile(
    r"^(`{3,})\{([\w:-]+)\} ?([^\n]*)\n((?::\w+:[^\n]*\n)*)(.*?)^\1$", re.M | re.S
)
EQUATION = re.compile(r"\$\$ \((eq-[\w-]+)\)")


@cache
def _references() -> dict[str, tuple[str, str]]:
    references = {}
    for key, entry in parse_file(ROOT / "book" / "references.bib").entries.items():
        names = [" ".join(person.last_names) for person in entry.persons["author"]]
        authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
        references[key] = authors, entry.fields["year"]
    return references


def _citation(match: re.Match[str]) -> str:
    cited = [_references()[key] for key in match[2].split(",")]
    if match[1] == "t":
        return ", ".join(f"{authors} ({year})" for authors, year in cited)
    return f"({'; '.join(f'{authors}, {year}' for authors, year in cited)})"


def _directive(match: re.Match[str]) -> str:
    _, kind, title, _, body = match.groups()
    if kind == "solution":
        return f"<details><summary>Solution</summary>\n\n{body.strip()}\n\n</details>"
    heading = title or kind.capitalize()
    return "\n".join(f"> {line}" for line in [f"**{heading}**", "", *body.strip().split("\n")])


def plain_notebook(notebook: NotebookNode, keep_warnings: bool = True) -> NotebookNode:
    """A copy with boxes, citations, equation numbers and captions in ordinary Markdown."""
    notebook = copy.deepcopy(notebook)
    labels = EQUATION.findall("\n".join(cell.source for cell in notebook.cells))
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type == "markdown":
            text = EQUATION.sub(lambda m: f"\\tag{{{labels.index(m[1]) + 1}}}\n$$", cell.source)
            text = re.sub(r"\{eq\}`(.*?)`", lambda m: f"({labels.index(m[1]) + 1})", text)
            text = re.sub(r"\{cite:([tp])\}`(.*?)`", _citation, text)
            text = re.sub(
                r"\[([^\]]*)\]\((?:#|[\w-]+\.(?:md|ipynb))[^)]*\)", r"\1", text
            )  # links in the site
            cell.source = DIRECTIVE.sub(_directive, re.sub(r"^\(.*\)=\n", "", text, flags=re.M))
        elif {"hide-input", "remove-input"} & set(cell.metadata.get("tags", [])):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "code" and not keep_warnings:  # they name local paths
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        caption = cell.metadata.get("mystnb", {}).get("figure", {}).get("caption")
        if caption:
            cells.append(new_markdown_cell(f"**Figure.** {caption}"))
    notebook.cells = cells
    notebook.metadata.pop("run", None)
    return notebook
