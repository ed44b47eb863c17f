"""Ten public gene-expression data sets."""

import warnings
from typing import Any

import numpy as np
from sklearn.utils import Bunch

from flame.datasets._files import Source, find, locate
from flame.datasets._results import read_stored

#: Each study's credit, and its file, pinned by repository, commit and content.
STUDIES = read_stored("microarrays").set_index("name")
#: The names that :func:`load_microarray` takes.
MICROARRAYS = tuple(STUDIES.index)
SOURCES = {name: Source(*pins) for name, _, *pins in STUDIES.itertuples()}

COLON_ROWS = [*range(191, 201), 202]
GENES_KEPT = 2530
INTENSITY_SCALE, INTENSITY_FLOOR = 595, 10


def fetch_all() -> None:
    """Download each file that is missing, and check the hashes. Nothing is parsed."""
    for source in SOURCES.values():
        locate(source)


def at_hand() -> list[str]:
    """The names of the data sets that need no download."""
    return [name for name, source in SOURCES.items() if find(source)]


def _read(source: Source) -> tuple[np.ndarray, np.ndarray]:
    import rdata  # slow to import

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unknown encoding")
        contents: Any = rdata.read_rda(locate(source))[source.name.split(".")[0]]
    return np.array(contents["x"], dtype=float, order="C"), np.asarray(contents["y"]).astype(str)


def load_lung(*, filtered: bool = True, log: bool = False) -> Bunch:
    """The lung carcinomas of Bhattacharjee et al. (2001): a close stand-in for the paper's matrix.

    In the Bunch, ``data`` has 203 rows, and ``subtype`` is "AD", "SQ", "COID", "colon", "NL" or
    "SCLC". ``target`` is +1 for the first two (149, the majority) and -1 for the rest (54).

    The file is found as in :func:`load_microarray`. Its rows are standardised, so each row's
    minimum is taken off to restore zero. It labels the colon metastases as adenocarcinomas. The 11
    relabelled here are model-labelled: an AI model, not the study, inferred them by correlation
    with the colon arrays of the R package sparseBC.

    Parameters
    ----------
    filtered : bool
        Keep the 2,530 of 3,312 genes with the largest ratio of standard deviation to mean.
    log : bool
        Before the filter, multiply by 595 (about the original scale), floor at 10 and take log2.

    Examples
    --------
    >>> flame.datasets.load_lung().data.shape
    (203, 2530)
    """
    table, labels = _read(SOURCES["lung"])
    X = table[:, :-1]  # the last column is the class code
    X = X - X.min(axis=1, keepdims=True)
    if log:
        X = np.log2(np.maximum(INTENSITY_SCALE * X, INTENSITY_FLOOR))
    if filtered:
        X = X.take(np.sort(np.argsort(-X.std(axis=0) / X.mean(axis=0))[:GENES_KEPT]), axis=1)
    subtype = np.where(np.isin(np.arange(len(X)), COLON_ROWS), "colon", labels)
    return Bunch(data=X, target=np.where(np.isin(subtype, ["AD", "SQ"]), 1, -1), subtype=subtype)


def load_microarray(name: str) -> Bunch:
    """One of ten public gene-expression studies, by name, as a ``sklearn.utils.Bunch``.

    Its ``data`` has one sample a row, ``target`` has its class, and ``DESCR`` credits the study.

    The file is looked for in the folder ``FLAME_DATA_DIR``, then in the user's cache, and is then
    downloaded, unless ``FLAME_OFFLINE=1``. If all that fails there is a
    :class:`DataUnavailableError`, and a file with the wrong SHA-256 is a ValueError.

    "lung" is :func:`load_lung` with its defaults. The others are exactly as the R package
    datamicroarray (ramhiser/datamicroarray) holds them: some are raw intensities and some are not.

    ========= =============================================== ============ =======
    Name      Study                                           Shape        Classes
    ========= =============================================== ============ =======
    alon      Colon tissue, Alon et al. 1999                  62 x 2,000   2
    golub     Leukaemia, Golub et al. 1999                    72 x 7,129   2
    gravier   Breast cancer outcome, Gravier et al. 2010      168 x 2,905  2
    khan      Small round blue cell tumours, Khan et al. 2001 63 x 2,308   4
    lung      Lung carcinomas, Bhattacharjee et al. 2001      203 x 2,530  2
    pomeroy   Brain tumour outcome, Pomeroy et al. 2002       60 x 7,128   2
    shipp     Lymphoma, Shipp et al. 2002                     77 x 7,129   2
    singh     Prostate, Singh et al. 2002                     102 x 12,600 2
    sorlie    Breast cancer subtypes, Sørlie et al. 2001      85 x 456     5
    west      Breast cancer, West et al. 2001                 49 x 7,129   2
    ========= =============================================== ============ =======

    Parameters
    ----------
    name : str
        One of ``flame.datasets.MICROARRAYS``, the names in the table.

    Examples
    --------
    >>> from flame.datasets import MICROARRAYS, load_microarray
    >>> MICROARRAYS[:4]
    ('alon', 'golub', 'gravier', 'khan')
    >>> load_microarray("khan").data.shape
    (63, 2308)
    """
    if name not in MICROARRAYS:
        raise ValueError(f"There is no data set {name!r}; choose from {', '.join(MICROARRAYS)}.")
    if name == "lung":
        return Bunch(**load_lung(), DESCR=STUDIES.study[name])
    data, target = _read(SOURCES[name])
    return Bunch(data=data, target=target, DESCR=STUDIES.study[name])


def load_golub() -> Bunch:
    """Leukaemia (Golub et al. 1999): ``load_microarray("golub")``, labelled "ALL" or "AML".

    Examples
    --------
    >>> flame.datasets.load_golub().data.shape
    (72, 7129)
    """
    return load_microarray("golub")


def load_alon() -> Bunch:
    """Colon tissue (Alon et al. 1999): ``load_microarray("alon")``, labelled "t" or "n".

    Examples
    --------
    >>> flame.datasets.load_alon().data.shape
    (62, 2000)
    """
    return load_microarray("alon")
