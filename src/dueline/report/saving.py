"""Write a plan in the format that a path's extension names."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from dueline.base.errors import InputError
from dueline.files.writing import spare_inputs, try_writing, written_whole
from dueline.report.plan import Plan

# Imported by name when needed, since XlsxWriter and Jinja2 take longer to load than a small plan to find.
_WRITERS = {".csv": "delimited", ".json": "document", ".xlsx": "workbook", ".html": "page", ".htm": "page"}


def save(plan: Plan, path: str | os.PathLike[str]) -> None:
    write = checked_writer(path, plan.schedule.problem._sources)
    with written_whole(path) as draft:
        write(plan, draft)


def checked_writer(path: str | os.PathLike[str], inputs: Iterable[Path]) -> Callable[[Plan, Path], None]:
    """Return the function that writes `path`, or say why a plan could not be saved there."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f'path is {path!r}. Give a file name, such as "plan.html".')
    target = Path(path)
    if target.suffix.lower() not in _WRITERS:
        raise InputError(f"{path} names no format for a plan. End it in .html, .xlsx, .csv or .json.")
    try:
        _check_place(target, inputs)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Choose another name or folder."
        ) from None
    writer = importlib.import_module(f"dueline.report.{_WRITERS[target.suffix.lower()]}")
    write: Callable[[Plan, Path], None] = writer.write
    return write


def _check_place(target: Path, inputs: Iterable[Path]) -> None:
    folder = Path(os.path.realpath(target)).parent
    if not folder.is_dir():
        raise InputError(f"{target} cannot be written: there is no folder {folder}. Make it first.")
    spare_inputs([target], inputs)
    if target.exists() and not target.is_file():
        raise InputError(f"{target} is not an ordinary file. Choose another name.")
    try_writing(target)
