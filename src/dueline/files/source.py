"""Open a file, and tell from its content what kind it is."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from dueline.base.errors import InputError
from dueline.base.limits import MAX_FILE_BYTES
from dueline.files import instances
from dueline.files.account import Account
from dueline.files.decoding import decode
from dueline.files.locks import held, is_held

FilePath = str | os.PathLike[str]

FORMATS = ("csv", "workbook", "json", *instances.READERS)

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FOREIGN_MARKS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"PAR1": "a Parquet file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a word processor's document",
}
_WRAPPED_JSON = re.compile(r"(?:(?:```|//).*\n\s*){1,20}(?=\{|\[\s*\{)")  # a code fence, or comments
_PLAN_IN_PAGE = '<script type="application/json" id="dueline-plan">'


@dataclass(frozen=True)
class Source:
    """A file in one of `FORMATS`. A workbook has `data`, and all others `text`."""

    name: str
    format: str
    text: str = ""
    data: bytes = b""


def open_source(path: FilePath, format: str | None, encoding: str | None, account: Account) -> Source:
    data, name = _read_bytes(path), os.fspath(path)
    account.sources.append(Path(path))
    if format == "workbook" or (format is None and data.startswith(_WORKBOOK_MARKS)):
        return Source(name, "workbook", data=data)
    for mark, kind in _FOREIGN_MARKS.items():
        if data.startswith(mark):
            raise InputError(f"{name} is {kind}. Give the table as a CSV file or a workbook.")
    text = decode(name, data, encoding, account)
    del data
    if wrapped := _WRAPPED_JSON.match(text):  # the lines keep their numbers
        text = "\n" * wrapped[0].count("\n") + text[wrapped.end() :].rstrip().removesuffix("```")
    opening = re.search(r"\S.{0,15}", text, re.DOTALL)
    if opening is None:
        raise InputError(f"{name} is empty. It needs a header and a row for each job.")
    if format in (None, "json") and re.match(r"<(!doctype|html|\?xml|table|meta|head)", opening[0], re.I):
        return Source(name, "json", _plan_in_page(name, text))
    if format is None and re.match(r"\{|\[\s*([\[{\]\"]|$)", opening[0]):
        format = "json"
    return Source(name, format or instances.recognise(text) or "csv", text)


def _read_bytes(path: FilePath) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"path is of type {type(path).__name__}. Give a file's path, or use Problem.from_table."
        )
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            data = b"" if size > MAX_FILE_BYTES else file.read((size or MAX_FILE_BYTES) + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, OSError) and is_held(Path(path)):
            raise InputError(
                f"{held(path)}, and cannot be read meanwhile. Close it, or give a copy."
            ) from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path} cannot be read: {reason}. Check the path.") from None
    if max(size, len(data)) > MAX_FILE_BYTES:
        raise InputError(f"{path} is past the limit of {MAX_FILE_BYTES // 10**6} MB. Plan a shorter period.")
    return data


def _plan_in_page(name: str, page: str) -> str:
    _, found, rest = page.partition(_PLAN_IN_PAGE)
    if not found:
        raise InputError(
            f"{name} is HTML or XML, and no saved plan. Open it in a spreadsheet and save it as xlsx."
        )
    return rest.partition("</script>")[0]
