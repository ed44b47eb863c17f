"""Reading a user's own table: the options, and the steps from a file to samples and labels."""

import os
from collections.abc import Sequence
from itertools import compress

from sklearn.utils import Bunch

from flame._reader import suspects
from flame._reader.join import join
from flame._reader.labels import describe
from flame._reader.layout import Metadata, Request
from flame._reader.recognise import recognise
from flame._reader.sources import open_sources
from flame._reader.values import to_numbers
from flame._reader.words import excerpt


def read_table(
    path: str | os.PathLike[str],
    label: str | None = "label",
    *,
    labels_file: str | os.PathLike[str] | None = None,
    id_column: str | None = None,
    ignore: Sequence[str] = (),
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    groups: str | None = None,
    unlabelled: str = "error",
    missing: str = "error",
    labels_sheet: str | None = None,
    samples_in: str | None = None,
    label_case: str = "merge",
    classes: Sequence[str] = (),
    missing_marks: Sequence[str] = (),
) -> Bunch:
    """Read features and labels from a table or an expression matrix.

    The file may be delimited text, gzip, zip or xlsx, and its layout is recognised by its content.
    A guess gets a warning, and what is damaged or ambiguous a ValueError. See "Reading your own
    files" for the layouts and the limits.

    Parameters
    ----------
    path : path
        The file with the values.
    label : str or None
        The column, row or GEO characteristic with the labels, in any letter case; None for none.
    labels_file : path, optional
        A table of sample names and labels, a clinical file, a GEO series matrix or a CLS file.
    id_column : str, optional
        The column of sample names; "" says there is none. By default it is found.
    ignore : sequence of str
        Every column, row or sample with one of these names is left out.
    decimal : "." or ",", optional
        The decimal mark. The other may then separate thousands.
    encoding : str, optional
        For text without a byte-order mark, such as "cp1251".
    sheet : str, optional
        The sheet with the values, in a workbook with several.
    groups : str, optional
        The column, row or characteristic that says which patient each sample comes from.
    unlabelled : "error" or "drop"
        What to do with samples that have no label. "drop" leaves them out and says how many.
    missing : "error" or "keep"
        What to do with missing values. "keep" gives NaN.
    labels_sheet : str, optional
        The sheet with the labels, in `labels_file` or else in `path`. By default it is found.
    samples_in : "rows" or "columns", optional
        Which way a plain table lies, where its content does not tell.
    label_case : "merge" or "keep"
        Whether labels that differ only in letter case are one class, with a warning, or several.
    classes : sequence of str
        The only classes to read. One named here, such as "null", is never a missing label.
    missing_marks : sequence of str
        Further spellings of a missing value, such as "<LOD" or "0". They do not apply to labels.

    Returns
    -------
    sklearn.utils.Bunch
        ``data`` (samples x features), ``target`` and ``groups`` (None unless asked for),
        ``feature_names`` and ``sample_names`` (numbers if the file has none); ``id_columns``,
        the headings taken as sample names and not as features; and ``possible_groups``, the
        headings under which the label file or the series names a patient more than once.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "study.csv")
    ...     _ = path.write_text("sample,label,TP53\\na,sick,1.5\\nb,well,0.5\\n", encoding="utf-8")
    ...     table = flame.datasets.read_table(path)
    >>> table.data.tolist(), table.target.tolist(), table.sample_names
    ([[1.5], [0.5]], ['sick', 'well'], ['a', 'b'])
    """
    table = read(Request(**locals()))
    del table["batch"], table["annotations"]
    return table


def read(request: Request) -> Bunch:
    """What ``read_table`` returns, with the samples' `batch` and their other `annotations`."""
    grid, outside = open_sources(request)
    layout = recognise(grid, request, outside)
    samples, features = layout.not_ignored(request)
    if not samples:
        raise ValueError(f"{grid.name} has no samples under {excerpt(layout.table.header)}.")
    sources = [Metadata(grid.name, [column.iloc[samples] for column in layout.metadata.columns])]
    if outside is not None:
        sources.insert(0, join(layout, outside, request, samples))
    request.require_ignored(grid.name, [column.name for column in layout.metadata.columns])

    names, _ = layout.names()
    is_kept, table = describe(sources, [names[position] for position in samples], request)
    samples = list(compress(samples, is_kept))
    layout.keep(samples, features)
    table.sample_names, table.feature_names = layout.names()
    table.data, table.id_columns = to_numbers(layout, request), layout.id_columns

    suspects.warn_of_names(grid.name, table.feature_names)
    if layout.samples_in_rows:
        suspects.warn_of_serial_numbers(grid.name, table.data, table.feature_names, samples)
    elif request.label is None and outside is None:
        suspects.warn_of_odd_samples(grid.name, table.sample_names)
    elif outside is None:
        suspects.warn_of_codes(grid.name, table.data, table.feature_names)
    return table
