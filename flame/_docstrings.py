"""Describing a parameter once, however many public functions take it."""

import inspect
import re
from collections import ChainMap
from collections.abc import Callable
from typing import TypeVar

Member = TypeVar("Member", bound=Callable[..., object])

HEADING = "Parameters\n----------\n"
BEFORE_A_SECTION = re.compile(r"\n\n(?=\w+\n-+\n)")
ENTRY = re.compile(r"^\**(\w+).*(?:\n    .*)+", re.MULTILINE)


def entries(member: object) -> dict[str, str]:
    """The lines that describe each parameter in the docstring of `member`."""
    section = (inspect.getdoc(member) or "").partition(HEADING)[2].partition("\n\n")[0]
    return {found[1]: found[0] for found in ENTRY.finditer(section)}


def parameters_as_in(*models: object) -> Callable[[Member], Member]:
    """Complete a docstring: each parameter that it leaves out is described as in the `models`."""

    def complete(member: Member) -> Member:
        known = ChainMap(*map(entries, [member, *models]))
        lines = [known[name] for name in inspect.signature(member).parameters if name in known]
        opening, *sections = BEFORE_A_SECTION.split(inspect.getdoc(member) or "")
        others = [section for section in sections if not section.startswith(HEADING)]
        member.__doc__ = "\n\n".join([opening, HEADING + "\n".join(lines), *others])
        return member

    return complete
