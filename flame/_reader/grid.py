"""The shared core: a file's rows, its header among titles and comments, and the table under it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from operator import itemgetter
from statistics import median_high
from typing import Self

import pandas as pd

from flame._machine.memory import GIB, memory_limit
from flame._reader.words import caseless, excerpt, find, is_number, warn

#: A row is one string, with this between its cells: a string for each cell would take ten times
#: the memory. Python counts it as white space.
SEPARATOR = "\x1f"
MOST_ROWS_ABOVE_DATA = 5000


def require_room(name: str, size: int = 0, cells: int = 0, side: int = 0) -> None:
    """Refuse a file with more bytes, cells, or rows or columns than the memory limit allows."""
    counts = {"bytes when expanded": size, "cells": cells, "rows or columns": side}
    memory = memory_limit()
    for (what, count), bytes_each in zip(counts.items(), (1, 8, 256), strict=True):
        if count * bytes_each > memory:
            raise ValueError(
                f"{name} is too large: it has at least {count:,} {what}, and the limit is "
                f"{memory / bytes_each:,.0f} with {memory / GIB:.3g} GiB of memory. "
                "Use fewer rows or columns, or raise FLAME_MEMORY_GIB."
            )


def split(row: str) -> list[str]:
    """The row's cells, trimmed."""
    return [cell.strip() for cell in row.split(SEPARATOR)]


def first_cell(row: str) -> str:
    """The row's first cell, trimmed."""
    end = row.find(SEPARATOR)
    return (row if end < 0 else row[:end]).strip()


def filled(cells: list[str]) -> list[str]:
    """The cells that are not blank."""
    return [cell for cell in cells if cell]


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, by their number in the file (from 1)."""

    name: str
    rows: dict[int, str]
    delimiter: str | None

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a row, going by the last rows."""
        last_rows = islice(reversed(self.rows.values()), 5)
        return median_high(row.strip().count(SEPARATOR) + 1 for row in last_rows)

    @cached_property
    def head(self) -> dict[int, list[str]]:
        """The cells of the rows that could be the header, and of the first rows of numbers."""
        head, rows_of_numbers = {}, 0
        for number, row in islice(self.rows.items(), MOST_ROWS_ABOVE_DATA):
            head[number] = split(row)
            rows_of_numbers += self.holds_numbers(head[number])
            if rows_of_numbers == 3:
                break
        return head

    @cached_property
    def start(self) -> int:
        """The number of the likely header: the first row that is neither a title nor a comment."""
        for (number, cells), (_, following) in pairwise(self.head.items()):
            count = len(filled(cells))
            if count < self.width - 1 and 2 * count <= self.width + 1:
                continue
            could_be_title = count < self.width - 1 or count < self.width <= 3
            if self.holds_numbers(following) or not (could_be_title or cells[0].startswith("#")):
                return number
        return next(iter(self.head))

    def row_with(self, heading: str) -> int | None:
        """The number of the header that has `heading`, if there is one."""
        wanted = caseless(heading)
        found = [number for number, cells in self.head.items() if wanted in map(caseless, cells)]
        if len(found) > 1:  # a title or a comment may mention it too
            found = [number for number in found if len(filled(self.head[number])) > 1]
            found = [number for number in found if not self.rows[number].startswith("#")] or found
        return found[0] if found else None

    def no_heading(self, heading: str, advice: str = "") -> ValueError:
        """The error for a file in which no header has `heading`."""
        return ValueError(
            f"{self.name}: no header has a column {heading!r}. The table starts in row "
            f"{self.start} with {excerpt(self.head[self.start], 12)}. If these are data, the file "
            f"has no header: add one. If one of them heads the classes, pass it as label=.{advice}"
        )

    def holds_numbers(self, cells: list[str]) -> bool:
        """Whether the row is about as wide as the table, and half of it or more is numbers."""
        cells = filled(cells)
        sample = cells[:: len(cells) // 50 * 2 + 1]
        return 2 * len(cells) > self.width and 2 * sum(map(is_number, sample)) >= len(sample)

    def only(self, numbers: Iterable[int]) -> Self:
        """The same, with just these rows."""
        return replace(self, rows={number: self.rows[number] for number in numbers})

    def table(self, start: int | None = None) -> "Table":
        """The table under row `start`, or under the likely header. No data may be above it."""
        start = start or self.start
        header = split(self.rows[start])
        for number, cells in self.head.items():
            is_above = number < start and not cells[0].startswith("#")
            if is_above and 2 * sum(map(is_number, cells)) > max(len(header), 2):
                raise ValueError(
                    f"{self.name}, row {number}: there are data above the header, row {start}. "
                    "If this file has no header, add one."
                )
        return self.table_under(start, header)

    def table_under(self, start: int, header: list[str]) -> "Table":
        """The rows below row `start`, with these headings."""
        body = {n: row for n, row in self.rows.items() if n > start and not _is_comment(row)}
        if not body:
            raise ValueError(f"{self.name} has no rows under its header, row {start}.")
        lengths = {number: row.count(SEPARATOR) + 1 for number, row in body.items()}
        overhanging = [n for n in body if _excess(body[n], lengths[n] - len(header))]
        if 2 * len(overhanging) > len(body):  # R leaves its row names without a heading
            header = ["", *header]
        width = len(header)
        require_room(self.name, cells=width * len(body), side=max(width, len(body)))

        for number, length in lengths.items():
            if _excess(body[number], length - width):
                raise ValueError(
                    f"{self.name}, row {number}: column {width + 1} is beyond the header's "
                    f"{width}. Is there a stray delimiter or an unquoted decimal comma?"
                )
            if length > width:
                body[number] = body[number].rsplit(SEPARATOR, length - width)[0]
            elif length < width:
                body[number] += SEPARATOR * (width - length)
        headed = max((k + 1 for k, heading in enumerate(header) if heading), default=0)
        short = {number: length for number, length in lengths.items() if length < headed}
        return Table(self.name, body, self.delimiter, header, short)


@dataclass(frozen=True)
class Table(Grid):
    """A header, and the rows under it, each with exactly one cell for each heading."""

    header: list[str]
    short_rows: dict[int, int]  # how many cells they had

    @cached_property
    def caseless(self) -> list[str]:
        """The headings without letter case and stray spaces."""
        return [caseless(heading) for heading in self.header]

    @cached_property
    def columns(self) -> list[int]:
        """The positions of the columns that have a heading or a cell."""
        blank = [k for k, heading in enumerate(self.header) if not heading]
        if blank and not any(text.strip() for text in self.stretches(blank)):
            empty = set(blank)
        else:
            empty = {k for k in blank if not any(text.strip() for text in self.stretches([k]))}
        return [k for k in range(len(self.header)) if k not in empty]

    def find(self, heading: str) -> int | None:
        """The position of the column with this heading, in any letter case."""
        return find(heading, self.header, self.name)

    def stretches(self, columns: Sequence[int]) -> Iterator[str]:
        """Each row cut down to `columns`, given in rising order, and still one string."""
        before, after = columns[0], len(self.header) - 1 - columns[-1]
        has_gaps = columns[-1] - before + 1 > len(columns)
        pick = itemgetter(*columns)
        for row in self.rows.values():
            if has_gaps:
                yield SEPARATOR.join(pick(row.split(SEPARATOR)))
            elif len(columns) > 1:
                yield row.split(SEPARATOR, before)[-1].rsplit(SEPARATOR, after)[0]
            elif before <= after:
                yield row.split(SEPARATOR, before + 1)[before]
            else:
                yield row.rsplit(SEPARATOR, after + 1)[1]

    def cells(self, column: int) -> list[str]:
        """One column's cells, trimmed."""
        return [cell.strip() for cell in self.stretches([column])]

    def place(self, row: int, column: int) -> str:
        """Where a cell is, for a message."""
        return f"{self.name}, row {row}, column {self.header[column] or column + 1!r}"

    def series(self, column: int) -> pd.Series:
        """One column's cells, each indexed by its place."""
        places = [self.place(row, column) for row in self.rows]
        return pd.Series(self.cells(column), places, dtype=object, name=self.header[column])

    def require_headings(self, columns: Sequence[int]) -> None:
        """Refuse a column of values that has no heading."""
        for k in columns:
            if not self.header[k]:
                raise ValueError(f"{self.place(min(self.rows), k)}: the column has no heading.")

    def check_short_rows(self, needed: Sequence[int] = ()) -> None:
        """Refuse a row that ends before a needed column, and warn of other short rows."""
        short = {row: length for row, length in self.short_rows.items() if row in self.rows}
        last_needed = max(needed, default=-1)
        for row, length in short.items():
            if length <= last_needed:
                place = self.place(row, min(k for k in needed if k >= length))
                raise ValueError(f"{place}: the cell is missing, as the row ends too early.")
        if short:
            warn(
                f"{self.name}: the rows {excerpt(map(str, short))} are shorter than the header. "
                "Check that it is their last cells that are absent."
            )


def _is_comment(row: str) -> bool:
    return row.startswith("#") and SEPARATOR not in row.rstrip()


def _excess(row: str, count: int) -> bool:
    """Whether any of the last `count` cells is filled."""
    return count > 0 and any(cell.strip() for cell in row.rsplit(SEPARATOR, count)[1:])
