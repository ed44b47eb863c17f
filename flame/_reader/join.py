"""Matching a matrix's samples to the rows of a label file."""

import re
from dataclasses import dataclass

import pandas as pd

from flame._reader import words
from flame._reader.grid import Table
from flame._reader.layout import Layout, Metadata, Request
from flame._reader.names import match, positions
from flame._reader.words import ID_HEADING, SERIAL_HEADING, caseless, counts_up, excerpt, warn

TCGA_TYPE = re.compile(r"TCGA.\w\w.\w{4}.(\d\d)")


@dataclass(frozen=True)
class Match:
    """For each sample, the rows of `column` that have its name."""

    column: pd.Series
    rows: list[list[int]]
    how: str  # empty if the names are the same

    @property
    def count(self) -> int:
        """How many samples have a row."""
        return sum(map(bool, self.rows))

    @property
    def quality(self) -> tuple[int, bool, bool]:
        """More samples are better, then no row repeated, then the very same names."""
        return self.count, all(len(rows) < 2 for rows in self.rows), not self.how

    @property
    def standing(self) -> int:
        """2 if the heading announces names, 0 if it is that of row numbers, and otherwise 1."""
        heading = caseless(self.column.name)
        if heading in ("", "unnamed: 0") and counts_up(self.column.tolist()):
            return 0
        return 2 if ID_HEADING.fullmatch(heading) else 1


def name_columns(metadata: Metadata, request: Request) -> list[pd.Series]:
    """The columns of a label file that might hold the samples' names."""
    if request.id_column and (chosen := metadata.find(request.id_column)) is not None:
        return [chosen]
    label = None if request.label is None else metadata.find(request.label)
    columns = [c for c in metadata.columns if not request.ignores(c.name) and c is not label]
    if not columns and not metadata.in_order:
        raise ValueError(f"{metadata.name} needs a column of sample names beside the labels.")
    return columns


def join(layout: Layout, outside: Metadata, request: Request, kept: list[int]) -> Metadata:
    """What the label file says of the samples at the positions `kept`; blank where it is silent."""
    samples, _ = layout.names()
    names, source = [samples[position] for position in kept], layout.table.name
    label = request.label
    if label and layout.metadata.find(label) is not None and not request.ignores(label):
        warn(f"{source} has its own {label!r}, which was left out for that of {outside.name}.")
    columns = name_columns(outside, request)
    if outside.in_order or not layout.has_sample_names:
        return _by_order(layout, outside, kept)
    if not layout.samples_in_rows:
        _check_headings(layout, outside, request, kept)

    aliases = layout.metadata.aliases | outside.aliases
    matches = [Match(column, *match(names, column.tolist(), aliases)) for column in columns]
    wanted = [c.tolist() for h in request.headings if (c := outside.find(h)) is not None]
    best = _choose(matches, names, wanted, outside.name)
    if not best.count:
        raise no_names_match(layout.table, outside, request)
    _require_agreement(best, names, wanted)
    _warn_if_row_numbers(best.column, columns, outside)
    if best.how:
        warn(f"{outside.name}: samples were matched {best.how}.{_on_patients(best, names)}")

    used = {row for rows in best.rows for row in rows}
    spare = [n for row, n in enumerate(best.column) if row not in used and not request.ignores(n)]
    if spare:
        warn(f"{outside.name} lists samples that are absent from {source}: {excerpt(spare)}.")
    lacking = excerpt(name for name, rows in zip(names, best.rows, strict=True) if not rows)
    others = f" (its unmatched names are {excerpt(spare)})" if spare else ""
    blank = pd.Series({f"{outside.name} has no row for {lacking}{others}": ""}, dtype=object)
    chosen = [rows[0] if rows else -1 for rows in best.rows]  # the last row will be the blank
    padded = [pd.concat([column, blank]).rename(column.name) for column in outside.columns]
    return Metadata(outside.name, [column.iloc[chosen] for column in padded])


def no_names_match(table: Table, outside: Metadata, request: Request) -> ValueError:
    """The error that shows the names on both sides."""
    columns = sorted(name_columns(outside, request), key=lambda column: -column.nunique())
    theirs = ", and ".join(f"{excerpt(column, 6)} under {column.name!r}" for column in columns[:3])
    first = table.cells(table.columns[0])
    has_no_names = len(first) == len(columns[0]) and not any(map(words.is_word, first))
    advice = 'If its rows are the samples, in the same order, pass samples_in="rows".'
    return ValueError(
        f"{table.name}: no header and no column has the sample names of {outside.name}, which has "
        f"{theirs}. This file's headings are {excerpt(table.header)}, and its rows begin with "
        f"{excerpt(first, 6)}. {advice if has_no_names else words.FRAME_ROUTE}"
    )


def _check_headings(layout: Layout, outside: Metadata, request: Request, kept: list[int]) -> None:
    if request.id_column and outside.find(request.id_column) is None:
        raise ValueError(f"{outside.name} has no column headed {request.id_column!r} (id_column).")
    table, columns = layout.table, [layout.columns[position] for position in kept]
    table.require_headings(columns)
    places = positions(table.header[k] for k in columns)
    if repeated := [name for name, found in places.items() if len(found) > 1]:
        raise ValueError(
            f"{table.name}: the columns {excerpt(repeated)} appear twice. If they are not samples, "
            "name them in ignore=."
        )


def _require_agreement(best: Match, names: list[str], wanted: list[list[str]]) -> None:
    for cells in wanted:
        for name, rows in zip(names, best.rows, strict=True):
            if len(said := {cells[row] for row in rows}) > 1:
                place = best.column.index[rows[-1]]
                raise ValueError(f"{place}: sample {name!r} is listed twice, as {sorted(said)}.")


def _on_patients(best: Match, names: list[str]) -> str:
    """What to beware of when a sample takes the label of its patient."""
    rows = [rows[0] for rows in dict(zip(names, best.rows, strict=True)).values() if rows]
    note = ""
    if len(set(rows)) < len(rows):
        note += " Some patients have several samples, which all take the patient's label: "
        note += f"pass groups={best.column.name!r} to keep them together."
    kinds = [found[1] if (found := TCGA_TYPE.match(name)) else "" for name in names]
    normal = [name for name, kind in zip(names, kinds, strict=True) if kind.startswith("1")]
    if any(kinds) and "patients" in best.how:
        counts = ", ".join(f"{len(found)} of -{kind}" for kind, found in positions(kinds).items())
        note += f" The sample types are {counts}, where 01 to 09 are tumours."
        note += f" To leave out normal tissue, pass ignore={excerpt(normal)}." * bool(normal)
    return note


def _by_order(layout: Layout, outside: Metadata, kept: list[int]) -> Metadata:
    name, count = layout.table.name, len(layout.names()[0])
    for column in outside.columns:
        if len(column) != count:
            raise ValueError(
                f"{outside.name} has {len(column)} labels, to be matched by their order, "
                f"but {name} has {count} samples."
            )
    if not outside.in_order:
        warn(f"{name} has no sample names, so they were matched to {outside.name} by their order.")
    return Metadata(outside.name, [column.iloc[kept] for column in outside.columns])


def _loose_match(names: list[str], column: pd.Series) -> Match:
    """A match without punctuation: too loose to join on, but it casts doubt on another column."""
    ours, theirs = ([re.sub(r"[\W_]", "", name) for name in side] for side in (names, column))
    return Match(column, match(ours, theirs, {})[0], "loosely")


def _warn_if_row_numbers(chosen: pd.Series, columns: list[pd.Series], outside: Metadata) -> None:
    """Row numbers match any numbered samples, whether or not they are the same ones."""
    heading = caseless(chosen.name)
    is_serial = heading in ("", "unnamed: 0") or SERIAL_HEADING.fullmatch(heading)
    if not (is_serial and counts_up(chosen.tolist())):
        return
    if others := [c.name for c in columns if c.is_unique and c.tolist() != chosen.tolist()]:
        warn(
            f"{outside.name}: samples were matched on the column {chosen.name!r}, which only "
            f"counts the rows, and not on {excerpt(others)}. Check their order, or pass id_column=."
        )


def _choose(matches: list[Match], names: list[str], wanted: list[list[str]], source: str) -> Match:
    """The best match, unless another that is as credible would give other `wanted` cells."""
    best = max(reversed(matches), key=lambda each: (each.quality, each.standing))
    for other in (each for each in matches if each is not best):
        rival = max(other, _loose_match(names, other.column), key=lambda each: each.count)
        pairs = [(a[0], b[0]) for a, b in zip(best.rows, rival.rows, strict=True) if a and b]
        if all(cells[ours] == cells[theirs] for cells in wanted for ours, theirs in pairs):
            continue
        headings = f"{best.column.name!r} and {rival.column.name!r}"
        both = f"{source}: the columns {headings} both match the samples' names, and differently."
        is_tied = rival.quality[:2] >= best.quality[:2]
        could_be_names = 2 * rival.count >= best.count and (rival.quality[1] or rival.standing == 2)
        outranks = could_be_names and rival.standing > best.standing
        if outranks or (is_tied and rival.standing == best.standing and not rival.how):
            raise ValueError(f"{both} Choose one with id_column=.")
        if is_tied and rival.standing > 0:
            warn(f"{both} The first was used; choose with id_column=.")
    return best
