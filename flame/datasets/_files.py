"""Finding, downloading and verifying third-party data files."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path

with warnings.catch_warnings():  # pooch loads tqdm.auto, which complains in a plain Jupyter
    warnings.filterwarnings("ignore", "IProgress not found")
    import pooch

HOST = "https://raw.githubusercontent.com"


class DataUnavailableError(OSError):
    """A data file is not on this computer and cannot be downloaded."""


@dataclass(frozen=True)
class Source:
    """A file pinned by repository, commit and content."""

    name: str
    repository: str
    commit: str
    sha256: str

    @property
    def url(self) -> str:
        return f"{HOST}/{self.repository}/{self.commit}/data/{self.name}"


def locate(source: Source) -> Path:
    """The verified file: from ``FLAME_DATA_DIR``, else the user's cache, else its address."""
    folder = os.environ.get("FLAME_DATA_DIR")
    if folder and (path := Path(folder).expanduser() / source.name).is_file():
        return _verified(path, source)
    cached = Path(pooch.os_cache("flame")) / source.name
    if cached.is_file() and pooch.file_hash(str(cached)) == source.sha256:
        return cached

    advice = f"Save {source.url} in a folder and set FLAME_DATA_DIR to that folder."
    if os.environ.get("FLAME_OFFLINE", "0") not in ("", "0"):
        if cached.is_file():
            return _verified(cached, source)
        raise DataUnavailableError(
            f"{source.name} was not found, and FLAME_OFFLINE forbids downloading it. {advice}"
        )
    try:  # pooch moves the file into the cache only once its hash is right
        pooch.retrieve(source.url, f"sha256:{source.sha256}", source.name, cached.parent)
    except OSError as error:
        raise DataUnavailableError(
            f"{source.name} was not found, and downloading it failed ({error}). {advice}"
        ) from error
    except ValueError as error:
        raise ValueError(
            f"The download of {source.name} has the wrong SHA-256 and was discarded. {advice}"
        ) from error
    return cached


def _verified(path: Path, source: Source) -> Path:
    if (found := pooch.file_hash(str(path))) != source.sha256:
        raise ValueError(
            f"{path} has SHA-256 {found}, not {source.sha256}: it is truncated or another file. "
            f"Replace it with {source.url}."
        )
    return path
