import io
import os
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import pandas as pd

from jusante._errors import InputError
from jusante.v1.ingestion_pb2 import InflowKind, Table, UploadCaseRequest, UploadHeader
from jusante.v1.problems_pb2 import InputProblem

FilePath = str | os.PathLike[str]
TableSource = FilePath | pd.DataFrame
InflowKindName = Literal["natural", "incremental"]

_CHUNK_BYTES = 2**20
_MOST_MEBIBYTES = 256
_JUNK_FILES = re.compile(r"^(\.|~\$|__MACOSX$)")
# What NEWAVE writes beside its inputs: cuts, scenarios and reports, which run to gigabytes.
_NEWAVE_OUTPUT = re.compile(
    r"^(cortes|forwar|energia|enavaz|vazao[fbsx]|vazx|parp|pmo\.|newdesp|nwlistcf).*dat$|\.(out|rel)$", re.IGNORECASE
)


def read_input(path: Path) -> bytes:
    """A file's bytes, or a folder as a zip."""
    is_folder = path.is_dir()
    files = list(_files_in(path)) if is_folder else [path]
    if sum(file.stat().st_size for file in files) > _MOST_MEBIBYTES * 2**20:
        raise InputError([InputProblem(place=str(path), cause=f"its size is over the limit of {_MOST_MEBIBYTES} MiB")])
    if not is_folder:
        return path.read_bytes()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        for file in files:
            archive.write(file, file.relative_to(path))
    return content.getvalue()


def _files_in(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if _JUNK_FILES.search(entry.name) or _NEWAVE_OUTPUT.search(entry.name):
            continue
        if entry.is_file():
            yield entry
        elif entry.is_dir() and not entry.is_symlink():
            yield from _files_in(entry)


def upload_requests(header: UploadHeader, content: bytes) -> Iterator[UploadCaseRequest]:
    yield UploadCaseRequest(header=header)
    for start in range(0, len(content), _CHUNK_BYTES):
        yield UploadCaseRequest(chunk=content[start : start + _CHUNK_BYTES])


def table_of(name: str, source: TableSource | None) -> Table | None:
    if source is None:
        return None
    if not isinstance(source, pd.DataFrame):
        return Table(file_name=Path(source).name, content=read_input(Path(source)))
    # Any other index may hold plants' codes. It goes under no heading, and is read if no column names the plants.
    counts_rows = source.index.name is None and source.index.equals(pd.RangeIndex(len(source)))
    text = source.to_csv(index=not counts_rows, date_format="%Y-%m-%d", float_format=_unambiguous)
    return Table(file_name=f"{name}.csv", content=text.encode())


def _unambiguous(number: object) -> str:
    """1.234 could be a thousand; 1.2340 cannot."""
    return re.sub(r"^-?\d{1,3}\.\d{3}$", r"\g<0>0", str(number))


def inflow_kind_of(name: InflowKindName | None) -> InflowKind.ValueType:
    return InflowKind.Value(f"INFLOW_KIND_{(name or 'unspecified').upper()}")
