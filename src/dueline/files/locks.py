"""Files that another program holds. Windows lets Excel forbid all others to write a file that it has open."""

from __future__ import annotations

import errno
import os
from pathlib import Path

_SHARING_VIOLATION = 32


def is_held(path: Path) -> bool:
    """Say whether another program has this file open, and so keeps it from being replaced."""
    try:
        if not path.is_file():
            return False
        if os.name == "nt":
            # `open` gives the same error as for a lack of rights. This changes nothing, and tells them apart.
            path.rename(path)
        else:
            path.open("r+b").close()
    except OSError as error:
        # Elsewhere it is a file on a Windows share.
        return getattr(error, "winerror", None) == _SHARING_VIOLATION or error.errno == errno.EBUSY
    return False


def held(path: str | os.PathLike[str]) -> str:
    return f"{path} is open in another program, such as Excel"
