"""`dueline board`."""

from __future__ import annotations

import inspect
import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

from dueline import files
from dueline.base.errors import InputError
from dueline.cli.declaring import argument
from dueline.cli.failures import notice
from dueline.cli.options import SWITCH, option
from dueline.cli.reading import Reading, account, takes_reading

_BOARD = "The board"
_EXTRA = ("starlette", "uvicorn", "platformdirs")
_File = Annotated[
    Path | None,
    argument("[FILE]", "The orders, or a saved plan. Without it, the board offers to open one."),
]


def _file_optional(command: Callable[..., None]) -> Callable[..., None]:
    parameters = dict(inspect.signature(command).parameters)
    parameters["file"] = parameters["file"].replace(annotation=_File, default=None)
    vars(command)["__signature__"] = inspect.Signature(list(parameters.values()))
    return command


@_file_optional
@takes_reading
def board(
    reading: Reading,
    *,
    port: Annotated[int, option(_BOARD, "N", "The port to listen on. Default: 0, any free one.")] = 0,
    no_browser: Annotated[bool, option(_BOARD, SWITCH, "Only print the address.", "--no-browser")] = False,
) -> None:
    """Open a planning board in the browser.

    Edits are kept as they are made, and the same command brings them back. Ctrl-C ends it.
    """
    if not all(map(find_spec, _EXTRA)):
        raise InputError(
            'The board needs a few more packages. Install them with: pip install "dueline[board]"'
        )
    if not 0 <= port <= 65535:
        raise InputError(f"--port is {port}. Give a number up to 65535, or 0 for any free port.")
    import webbrowser

    from dueline.board.inputs import Inputs
    from dueline.board.serving import serve, state_file

    def load(path: Path, start: datetime | None, finished: list[str] | None) -> files.Loaded:
        return replace(reading, file=path, start=start.isoformat() if start else reading.start).load(finished)

    def announce(address: str, running: bool) -> None:
        print(address, flush=True)
        notice(
            "This board is running already, at that address."
            if running
            else f"The board is at that address until you press Ctrl-C. Its edits are kept in {state}."
        )
        if not no_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=[address], daemon=not running).start()

    given = {
        name: _resolved(name, value)
        for name, value in sorted(vars(reading).items())
        if value not in (None, [])
    }
    side_files = [
        each for name, values in given.items() for each in values if isinstance(each, Path) and name != "file"
    ]
    state = state_file(repr({name: list(map(str, values)) for name, values in given.items()}))
    serve(Inputs(reading.file, load, account, side_files), state, port, announce)


def _resolved(name: str, value: Any) -> list[Any]:
    """Return an option's values, with each file as it is named from any folder."""
    if name == "lines" and Path(value).is_file():
        value = Path(value)
    return [
        each.resolve() if isinstance(each, Path) else each
        for each in (value if isinstance(value, list) else [value])
    ]
