"""The `dueline` command."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence

from dueline.cli.failures import exit_status

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command that `arguments` name, by default the process's own, and return its exit status."""

    def run() -> None:
        # Imported here, so that Ctrl-C during start-up is as quiet as later on.
        from dueline.cli import app

        app.run(arguments)

    if arguments is not None:
        return exit_status(run)
    # The process is the command's own. Looking for cycles among its libraries, as they load and once more
    # as it ends, would take a fifth of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # NumPy's BLAS starts a thread for each core as it loads, which can take longer than the rest of NumPy.
    # dueline gives them no work, but a solver of the user's in a study may.
    if sys.argv[1:2] != ["bench"]:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = exit_status(run)
    gc.freeze()
    return status
