"""From a path to its rows: gzip, zip, xlsx or text. The content tells which, not the name."""

import codecs
import csv
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, dropwhile, islice
from pathlib import Path
from typing import IO, Any, cast

import numpy as np

from flame._reader import foreign
from flame._reader.grid import SEPARATOR, Grid, require_room
from flame._reader.words import excerpt, is_number, warn

Sheets = dict[str, Grid]

MOST_LAYERS = 4
CHUNK = 2**22  # bytes, which may be held before they are measured
NOT_A_FILE = re.compile(r"^__MACOSX/|(/|\.DS_Store)$")
DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, UnicodeDecodeError)
LAST_ROW = 2**20  # of any worksheet
SPARSE = 1000  # a sheet with this many empty cells for each filled one has a stray cell
SMALL = 10**7  # cells: below this, emptiness costs nothing
UNICODE = ["utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"]
MARK = "\ufeff"  # of the byte order
DELIMITERS = "\t;,| "  # the first that most lines have is taken


def read_sheets(path: Path, encoding: str | None, wanted: str | None = None) -> Sheets:
    """A workbook's filled sheets by title, or only the one `wanted`. Text has the title ""."""
    with path.open("rb") as file:
        stream = file if file.seekable() else io.BytesIO(file.read())  # a pipe
        try:
            sheets = _unpack(stream, path.name, encoding, wanted)
        except DAMAGE as error:
            raise ValueError(f"{path.name} is a damaged gzip, zip or xlsx file: {error}") from None
    if not any(grid.rows for grid in sheets.values()):
        raise ValueError(f"{path.name} is empty.")
    return {title: grid for title, grid in sheets.items() if grid.rows}


def _unpack(stream: IO[bytes], name: str, encoding: str | None, wanted: str | None) -> Sheets:
    for _ in range(MOST_LAYERS):
        start = stream.read(2000)
        foreign.refuse_binary(name, start)
        _measure(stream, name)
        if start.startswith(b"\x1f\x8b"):
            stream = cast(IO[bytes], gzip.GzipFile(fileobj=stream, mode="rb"))
        elif start.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(stream)
            require_room(name, size=sum(member.file_size for member in archive.infolist()))
            if "[Content_Types].xml" in archive.namelist():
                return _workbook(stream, name, wanted)
            files = [file for file in archive.namelist() if not NOT_A_FILE.search(file)]
            if len(files) != 1:
                raise ValueError(f"{name} holds {len(files)} files, {excerpt(files)}. Unzip it.")
            stream = archive.open(files[0])
        else:
            return {"": _text(stream, name, encoding, start)}
    raise ValueError(f"{name} is compressed over and over. Unpack it first.")


def _measure(stream: IO[bytes], name: str) -> None:
    """Pass over the stream and back, keeping nothing, and stop as soon as it is past a limit."""
    stream.seek(0)
    chunk = stream.read(CHUNK)
    counts = {code: chunk[-(2**16) :].count(code) for code in DELIMITERS.encode()}
    delimiter = next(code for code, count in counts.items() if 4 * count >= max(counts.values()))
    lines = delimiters = 0
    while chunk:
        codes = np.frombuffer(chunk, np.uint8)
        lines += int(np.count_nonzero(codes == ord("\n")) or np.count_nonzero(codes == ord("\r")))
        delimiters += int(np.count_nonzero(codes == delimiter))
        require_room(name, size=stream.tell(), cells=lines + delimiters, side=lines)
        chunk = stream.read(CHUNK)
    stream.seek(0)


def _workbook(stream: IO[bytes], name: str, wanted: str | None) -> Sheets:
    import openpyxl  # slow to import, and seldom needed

    try:
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            titles = [sheet.title for sheet in book.worksheets]
            names = {title: f"{name}[{title}]" if len(titles) > 1 else name for title in titles}
            sheets = {t: _worksheet(book[t], names[t]) for t in titles if wanted in (None, t)}
    except MemoryError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise ValueError(f"{name} is not a readable xlsx workbook: {error}") from None
    if wanted is not None and not sheets:
        raise ValueError(f"{name} has the sheets {titles}. Choose one with sheet=.")
    return sheets


def _worksheet(sheet: Any, name: str) -> Grid:
    from openpyxl.utils import get_column_letter

    rows, width, filled, widest = {}, 0, 0, ""
    sheet.reset_dimensions()  # the stated ones may be wrong
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > LAST_ROW:
            raise ValueError("it has more rows than Excel allows")
        row = SEPARATOR.join(map(_cell, values)).rstrip()
        if not row:
            continue
        rows[number] = row
        length = row.count(SEPARATOR) + 1
        filled += len(values) - values.count(None)
        cell = f"{get_column_letter(length)}{number}"
        if length > width:
            width, widest = length, cell
        if number * width > max(SMALL, SPARSE * filled):
            stray = " or ".join(sorted({widest, cell}))
            raise ValueError(f"a stray cell, {stray}, overstretches {sheet.title!r}. Delete it.")
        require_room(name, cells=len(rows) * width, side=len(rows))
    for number, row in rows.items():
        rows[number] = row + SEPARATOR * (width - 1 - row.count(SEPARATOR))
    return Grid(name, rows, None)


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _text(stream: IO[bytes], name: str, encoding: str | None, start: bytes) -> Grid:
    """The rows of a text file whose first bytes are `start`."""
    codec = _codec(start, encoding)
    stream.seek(0)
    with io.TextIOWrapper(stream, codec) as text:
        try:
            return _grid((line.rstrip("\n\x1a").removeprefix(MARK) for line in text), name)
        except UnicodeError:
            text.seek(0)
        text.reconfigure(errors="replace")
        row = next(number for number, line in enumerate(text, 1) if "\ufffd" in line)
        problem = f"{name}, row {row}: the text is not {codec}."
        stream.seek(0)
        partly_utf8 = any(not line.decode("utf-8", "ignore").isascii() for line in stream)
        if codec != "utf-8" or encoding or partly_utf8:
            raise ValueError(f"{problem} Correct it, or pass encoding=.")
        grid = _text(stream, name, "cp1252", start)
    warn(f"{problem} It was read as Windows-1252; if names look wrong, pass encoding=.")
    return grid


def _codec(start: bytes, encoding: str | None) -> str:
    """The codec that a mark announces, or else the caller; many zero bytes betray UTF-16."""
    for codec in UNICODE:
        if start.startswith(MARK.encode(codec)):
            return codec
    even, odd = start[0::2].count(0), start[1::2].count(0)
    likely = "utf-16" if 4 * (even + odd) > len(start) else "utf-8"
    try:
        codec = codecs.lookup(encoding or likely).name
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is not known. Try 'utf-8' or 'cp1252'.") from None
    byte_order = "-le" if odd > even else "-be"
    return codec + byte_order if codec in ("utf-16", "utf-32") else codec


def _grid(lines: Iterator[str], name: str) -> Grid:
    opening = list(islice(lines, 200))
    foreign.refuse_text(name, opening)
    if declared := re.fullmatch(r'"?sep=(.)"?', opening[0] if opening else ""):  # Excel's hint
        delimiter, opening[0] = declared[1], ""
    else:
        delimiter = _delimiter(opening)
    lines = chain(iter(opening), lines)
    del opening  # so that wide lines are not held twice

    rows = {}
    for number, line in enumerate(lines, 1):
        place = f"{name}, row {number}"
        if "\0" in line or SEPARATOR in line:
            raise ValueError(f"{place}: a control character. The file is damaged, or is not text.")
        if len(line) > CHUNK:
            require_room(name, side=line.count(delimiter))
        try:
            row = _row(line, lines, delimiter)
        except csv.Error as error:
            raise ValueError(f"{place}: {error}. Is a quote open?") from None
        if row and not row.isspace():
            rows[number] = row
    return Grid(name, rows, delimiter)


def _delimiter(lines: list[str]) -> str:
    lines = [line for line in lines if line and not line.isspace()]
    lines = list(dropwhile(lambda line: line.startswith("#"), lines)) or lines
    votes = dict.fromkeys(DELIMITERS, 0)
    for line in lines:
        unquoted = re.sub(r'"[^"]*"', "", line) if '"' in line else line
        for delimiter in DELIMITERS:
            votes[delimiter] += delimiter in unquoted
    chosen = max(DELIMITERS, key=lambda delimiter: 2 * votes[delimiter] > len(lines))
    is_only_in_cells = chosen in ";," and votes["|"] > votes[chosen]
    return "|" if is_only_in_cells else chosen


def _row(line: str, lines: Iterator[str], delimiter: str) -> str:
    """The line's cells as one row. If it ends inside a quote, it goes on in `lines`."""
    if '"' not in line:
        if delimiter == " ":
            line = re.sub("  +", " ", line).lstrip(" ")
        return line.replace(delimiter, SEPARATOR)
    pieces = f"{delimiter}{line}{delimiter}".split('"')
    are_whole_cells = all(piece[:1] == piece[-1:] == delimiter for piece in pieces[::2])
    if are_whole_cells and len(pieces) % 2 and delimiter != " ":  # spare it the slow parser
        pieces[::2] = [piece.replace(delimiter, SEPARATOR) for piece in pieces[::2]]
        return "".join(pieces)[1:-1]
    cells = next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True))
    if not cells[-1].endswith("\n"):
        return SEPARATOR.join(cells)
    if line.startswith(("#", "!")):  # comments do not escape their quotes
        return SEPARATOR.join(cell.strip('"') for cell in line.split(delimiter))
    return _row_over_lines(line, lines, delimiter)


def _row_over_lines(line: str, lines: Iterator[str], delimiter: str) -> str:
    """A row with a line break in a quoted cell, unless the quote has swallowed other rows."""
    taken = []

    def feed() -> Iterator[str]:
        yield line + "\n"
        for following in lines:
            taken.append(following)
            yield following + "\n"
        raise csv.Error("a quote is never closed")

    cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
    first, *others = (text.split(delimiter) for text in (line, *taken))
    whole_rows = [
        pieces
        for pieces in (first, *others)
        if len(pieces) >= len(cells) and (len(pieces) == len(first) or any(map(is_number, pieces)))
    ]
    if len(whole_rows) > 1:
        raise csv.Error("a quoted cell runs over the rows below it")
    return SEPARATOR.join(cell.replace(SEPARATOR, " ") for cell in cells)
