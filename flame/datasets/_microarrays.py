"""Three public gene-expression data sets."""

import warnings
from typing import Any

import numpy as np
from sklearn.utils import Bunch

from flame.datasets._files import Source, locate

LUNG = Source(
    "lung_cancer.rda",
    "antoniocarlosrodriguezbajo/diceR_plus",
    "d13ff712ca011d3b1e43bd54f0ac8c4d3cb54f9d",
    "ec19c2d42ab51c52148ed954ebec52adbc89cfceb17f077112b4cd1f7240c289",
)
DATAMICROARRAY = ("ramhiser/datamicroarray", "a95f6f68ed3debf48ee54f198435fa12aa655b16")
GOLUB = Source(
    "golub.RData",
    *DATAMICROARRAY,
    "594f5507597fb2352d210c803a88a218fbf6d1f2705372029e5738815216747b",
)
ALON = Source(
    "alon.RData",
    *DATAMICROARRAY,
    "76ea2ffa6226e29237bbe3f41a68ec42ca9ec3bbdbf3f19613cd254fd5fcc1c7",
)

COLON_ROWS = [*range(191, 201), 202]
GENES_KEPT = 2530
INTENSITY_SCALE, INTENSITY_FLOOR = 595, 10


def _read(source: Source) -> tuple[np.ndarray, np.ndarray]:
    import rdata  # slow to import

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unknown encoding")
        contents: Any = rdata.read_rda(locate(source))[source.name.split(".")[0]]
    return np.array(contents["x"], dtype=float, order="C"), np.asarray(contents["y"]).astype(str)


def load_lung(*, filtered: bool = True, log: bool = False) -> Bunch:
    """The lung carcinomas of Bhattacharjee et al. (2001): a close stand-in for the paper's matrix.

    The file is looked for in the folder ``FLAME_DATA_DIR``, then in the user's cache, and is then
    downloaded, unless ``FLAME_OFFLINE=1``. Its SHA-256 is always checked.

    The file's rows are standardised, so each row's minimum is taken off to restore zero. It
    labels the colon metastases as adenocarcinomas. The 11 relabelled here are model-labelled: they
    were inferred by correlation with the colon arrays of the R package sparseBC.

    Parameters
    ----------
    filtered : bool
        Keep the 2,530 of 3,312 genes with the largest ratio of standard deviation to mean.
    log : bool
        Before the filter, multiply by 595 (about the original scale), floor at 10 and take log2.

    Returns
    -------
    sklearn.utils.Bunch
        ``data`` has 203 rows. ``subtype`` is "AD", "SQ", "COID", "colon", "NL" or "SCLC".
        ``target`` is +1 for the first two (149, the majority) and -1 for the rest (54).

    Raises
    ------
    DataUnavailableError
        If there is no file and no download.
    ValueError
        If the file has the wrong hash.
    """
    table, labels = _read(LUNG)
    X = table[:, :-1]  # the last column is the class code
    X = X - X.min(axis=1, keepdims=True)
    if log:
        X = np.log2(np.maximum(INTENSITY_SCALE * X, INTENSITY_FLOOR))
    if filtered:
        X = X.take(np.sort(np.argsort(-X.std(axis=0) / X.mean(axis=0))[:GENES_KEPT]), axis=1)
    subtype = np.where(np.isin(np.arange(len(X)), COLON_ROWS), "colon", labels)
    return Bunch(data=X, target=np.where(np.isin(subtype, ["AD", "SQ"]), 1, -1), subtype=subtype)


def load_golub() -> Bunch:
    """Leukaemia (Golub et al. 1999), found as in :func:`load_lung`: 72 x 7,129, "ALL" or "AML"."""
    data, target = _read(GOLUB)
    return Bunch(data=data, target=target)


def load_alon() -> Bunch:
    """Colon tissue (Alon et al. 1999), found as in :func:`load_lung`: 62 x 2,000, "t" or "n"."""
    data, target = _read(ALON)
    return Bunch(data=data, target=target)
