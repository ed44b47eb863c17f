"""Ten public gene-expression data sets."""

import warnings
from typing import Any

import numpy as np
from sklearn.utils import Bunch

from flame.datasets._files import Source, find, locate

LUNG = Source(
    "lung_cancer.rda",
    "antoniocarlosrodriguezbajo/diceR_plus",
    "d13ff712ca011d3b1e43bd54f0ac8c4d3cb54f9d",
    "ec19c2d42ab51c52148ed954ebec52adbc89cfceb17f077112b4cd1f7240c289",
)
DATAMICROARRAY = ("ramhiser/datamicroarray", "a95f6f68ed3debf48ee54f198435fa12aa655b16")
SHA256 = {
    "alon": "76ea2ffa6226e29237bbe3f41a68ec42ca9ec3bbdbf3f19613cd254fd5fcc1c7",
    "golub": "594f5507597fb2352d210c803a88a218fbf6d1f2705372029e5738815216747b",
    "gravier": "6e84756200a8cc3032d18c7d60a60cf79b4236d5e19ac51413d15faf434d68ee",
    "khan": "06ecda9812126eb72e1a254b07b90aa8eea4cef9639d8511082c1e15bfdee802",
    "pomeroy": "858568f28dcf4453db9036c35eb186ac1ab1f7a1afa4452996ccdda551d3939f",
    "shipp": "2f7b5fcb6dd874a67f7b463a5fc17d7e6b2ba69bd30277f8ec953b6b0b681e65",
    "singh": "5197cdae41c6e25b9a59cfda23fd9434c25b7406ed1942c5ca074e140e5c2cff",
    "sorlie": "bdba4227e67866862c6055528e9520fd7d082e07abf1f97215f3227d80c93ef4",
    "west": "2fad08fcf9f481f03235f33146046193f3e7eaf08887badc4b28542890d3e3bd",
}
CREDITS = {
    "alon": "Colon tissue (Alon et al. 1999)",
    "golub": "Leukaemia (Golub et al. 1999)",
    "gravier": "Breast cancer outcome (Gravier et al. 2010)",
    "khan": "Small round blue cell tumours (Khan et al. 2001)",
    "lung": "Lung carcinomas (Bhattacharjee et al. 2001)",
    "pomeroy": "Brain tumour outcome (Pomeroy et al. 2002)",
    "shipp": "Lymphoma (Shipp et al. 2002)",
    "singh": "Prostate (Singh et al. 2002)",
    "sorlie": "Breast cancer subtypes (Sørlie et al. 2001)",
    "west": "Breast cancer (West et al. 2001)",
}
#: The names that :func:`load_microarray` takes.
MICROARRAYS = tuple(CREDITS)
SOURCES = {name: Source(f"{name}.RData", *DATAMICROARRAY, SHA256[name]) for name in SHA256}
SOURCES["lung"] = LUNG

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

    Returns
    -------
    sklearn.utils.Bunch
        ``data`` has 203 rows. ``subtype`` is "AD", "SQ", "COID", "colon", "NL" or "SCLC".
        ``target`` is +1 for the first two (149, the majority) and -1 for the rest (54).

    Examples
    --------
    >>> from flame.datasets import load_lung
    >>> load_lung().data.shape
    (203, 2530)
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


def load_microarray(name: str) -> Bunch:
    """One of ten public gene-expression studies, by name.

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

    Returns
    -------
    sklearn.utils.Bunch
        ``data`` has one sample a row, ``target`` has its class, and ``DESCR`` credits the study.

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
        return Bunch(**load_lung(), DESCR=CREDITS[name])
    data, target = _read(SOURCES[name])
    return Bunch(data=data, target=target, DESCR=CREDITS[name])


def load_golub() -> Bunch:
    """Leukaemia (Golub et al. 1999): ``load_microarray("golub")``, labelled "ALL" or "AML".

    Examples
    --------
    >>> from flame.datasets import load_golub
    >>> load_golub().data.shape
    (72, 7129)
    """
    return load_microarray("golub")


def load_alon() -> Bunch:
    """Colon tissue (Alon et al. 1999): ``load_microarray("alon")``, labelled "t" or "n".

    Examples
    --------
    >>> from flame.datasets import load_alon
    >>> load_alon().data.shape
    (62, 2000)
    """
    return load_microarray("alon")
