"""Write a file whole, or not at all."""

from __future__ import annotations

import itertools
import os
import shutil
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from dueline.base.errors import InputError
from dueline.files.locks import held, is_held

_ENDINGS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")]
# A virus scanner holds a file for a moment after it is written, and Windows then cannot move it.
_PAUSES = (0.01, 0.05, 0.1, 0.3) if os.name == "nt" else ()
_NOT_IN_NAMES, _LONGEST_NAME = '<>:"|?*', 255
_drafts: set[Path] = set()


@contextmanager
def written_whole(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a draft's path, with the same suffix. It takes the place of `path` if the block ends well.

    If another program holds that file, the draft is kept beside it, and the error says under which name.
    """
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is not an ordinary file. Name a file to write.")
        with _draft(target) as draft:
            yield draft
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            # Windows' only mode is read-only, and such a draft could be neither moved nor removed.
            if os.name != "nt" and target.exists():
                shutil.copymode(target, draft)
            try:
                _move(draft, target)
            except OSError:
                if not is_held(target):
                    raise
                kept = _kept_beside(draft, target)
                raise InputError(
                    f'{held(path)}, so the new one was saved beside it as "{kept.name}". '
                    "Use that, or close the old one and save again."
                ) from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. "
            "Check that its folder exists, and that no other program has it open."
        ) from None


def try_writing(target: Path) -> None:
    """Raise the error that `written_whole` would, if it could keep nothing. No file is changed."""
    if target.exists() and not is_held(target):
        target.open("r+b").close()
    with _draft(Path(os.path.realpath(target))):
        pass


def _move(draft: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _kept_beside(draft: Path, target: Path) -> Path:
    """Move the draft to "plan (2).xlsx", or to the next such name that is free."""
    names = (target.with_stem(f"{target.stem} ({number})") for number in itertools.count(2))
    while True:
        with suppress(FileExistsError):
            (free := next(names)).touch(exist_ok=False)  # so that two runs cannot choose the same
            break
    try:
        _move(draft, free)
    except BaseException:
        free.unlink()
        raise
    return free


@contextmanager
def _draft(target: Path) -> Iterator[Path]:
    """Make a file beside `target` that is gone afterwards, even if the process is told to end.

    Such a signal is caught only meanwhile, and only where the program has no handler of its own.
    """
    if os.name == "nt":
        _check_windows_name(target.name)
    path = target.parent / f".draft-{os.urandom(6).hex()}{target.suffix}"
    in_main_thread = threading.current_thread() is threading.main_thread()
    caught = [each for each in _ENDINGS if in_main_thread and signal.getsignal(each) is signal.SIG_DFL]
    try:
        _drafts.add(path)
        for each in caught:
            signal.signal(each, _end)
        path.touch(exist_ok=False)
        yield path
    finally:
        with suppress(OSError):
            path.unlink()
        _drafts.discard(path)
        for each in caught:
            signal.signal(each, signal.SIG_DFL)


def _check_windows_name(name: str) -> None:
    """Windows itself would object only when the finished draft is given the name."""
    for sign in _NOT_IN_NAMES:
        if sign in name:
            raise InputError(f"{name} cannot be written: Windows allows no {sign} in a name. Leave it out.")
    if len(name) > _LONGEST_NAME:
        raise InputError(f"{name} cannot be written: it has over {_LONGEST_NAME} characters. Shorten it.")


def _end(number: int, _: object) -> None:
    for draft in list(_drafts):
        with suppress(OSError):
            draft.unlink()
    if os.name != "nt":  # Windows removes no file that is open, so there the writer must unwind first
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
    raise SystemExit(128 + number)  # a container's first process outlives the signal


def spare_inputs(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuse to go on if a file to be written is one that was read, under whatever name or link."""
    read = {_identity(source): source for source in inputs}
    for target in targets:
        if (identity := _identity(target)) is not None and identity in read:
            source = read[identity]
            what = "an input" if source.absolute() == target.absolute() else f"the input {source}"
            raise InputError(f"{target} is {what}, and is never written over. Choose another name.")


def _identity(path: Path) -> tuple[int, int] | Path | None:
    try:
        real = Path(os.path.realpath(path))  # "new/../a" is a, once the folder has been made
        status = real.stat()
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else real  # some network drives number no file


def made_folder(path: str | os.PathLike[str]) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {path} cannot be made: {error.strerror}. Name another.") from None
    return Path(path)
