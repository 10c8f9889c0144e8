"""The signature of the beam search."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from dueline.base.checks import Orders
    from dueline.kernel_args.jobs import Jobs
    from dueline.kernel_args.stretch import Beam, Market, Outlook, Stretch
    from dueline.stop import Stop


class BeamKernels(Protocol):
    def _beam_search(
        self, jobs: Jobs, stretch: Stretch, outlook: Outlook, market: Market, beam: Beam, stop: Stop
    ) -> tuple[Orders, int]: ...
