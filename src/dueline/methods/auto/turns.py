"""Share work among the kinds of step that a search takes. Work is counted, and never timed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

CROSSING, STRETCHES, WHOLE = range(3)


class Turns:
    def __init__(self, shares: Sequence[float]) -> None:
        self._shares, self._lead = shares, [0.0 if share else math.inf for share in shares]

    def next(self) -> int:
        """Return the kind that is furthest behind its share."""
        return self._lead.index(min(self._lead))

    def record(self, kind: int, work: int) -> None:
        self._lead[kind] += (work + 1) / self._shares[kind]


def for_work(enough: int, rounds: Iterator[int]) -> Iterator[int]:
    """Pass on the work of each of the endless `rounds`, until it adds up to `enough`."""
    while enough > 0:
        enough -= (work := next(rounds))
        yield work
