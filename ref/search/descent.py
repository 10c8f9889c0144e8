"""Improve an order one move at a time."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dueline.base.checks import Orders, whole_number
from dueline.kernel_args.breeding import Wake
from dueline.kernel_args.jobs import Integers, Jobs, order_rows
from dueline.kernel_args.moves import IDLE_SWAP_REACH, SWAP, Neighbourhood, usual_moves
from dueline.ref.evaluation import keep_precedence, order_costs
from dueline.ref.search.links import exchanges_from
from dueline.ref.search.moves import cuts_of, moved, moved_costs
from dueline.ref.timing import completion_times
from dueline.stop import Stop

__all__ = ["descend"]


def descend(
    jobs: Jobs,
    orders: ArrayLike,
    *,
    block: int | None = None,
    reach: int | None = None,
    threads: int = 1,
    stop: Stop | None = None,
) -> tuple[Orders, Integers]:
    """Improve each row until no swap or block move helps. A row that breaks precedence is mended first.

    Of equally good moves a block comes before a swap, then the shorter block, the nearer target, the earlier.

    Args:
        jobs: A problem's `jobs`.
        orders: An order of all the jobs in each row.
        block: The most jobs that move together. The default is 8 with setups and 2 without.
        reach: The most positions by which anything moves. The default is no limit, but where the machine may
            wait a swap spans at most 5.
        threads: How many share the rows in C. The answer is the same.
        stop: When to return the work so far.

    Returns:
        The new rows, and their costs.

    Raises:
        InputError: A row is no order of the jobs, or another argument is out of its range.

    Example:
        >>> from dueline import Problem, ref
        >>> orders, costs = ref.descend(Problem([3, 1, 2], due=[0, 0, 0]).jobs, [[0, 1, 2]])
        >>> orders.tolist(), costs.tolist()  # 1 + 3 + 6
        ([[1, 2, 0]], [10])
    """
    whole_number("threads", threads, 1)
    rows, moves = order_rows(orders, jobs), usual_moves(jobs, block, reach)
    for row in rows:
        walk = Descent(jobs, row, moves, stop or Stop())
        walk.descend_fully()
        row[:] = walk.order
    return rows, order_costs(jobs, rows)


class Descent:
    """An order in the making. Only the jobs that are awake are visited, and a move wakes those near it."""

    def __init__(
        self, jobs: Jobs, order: Orders, moves: Neighbourhood, stop: Stop, wake: Wake = Wake.CUTS
    ) -> None:
        self.jobs, self.moves, self.stop = jobs, moves, stop
        self.order: Orders = keep_precedence(jobs, order[None])[0]
        self.cost = int(order_costs(jobs, self.order[None])[0])
        self.awake = np.zeros(jobs.n, bool)
        self.wake = wake
        self.visits = 0

    def descend_fully(self) -> None:
        before = None
        while self.cost != before:
            before = self.cost
            self.descend_within(slice(None))

    def descend_within(self, span: slice) -> None:
        self.awake[self.order[span]] = True
        self.descend_awake()

    def descend_awake(self) -> None:
        """Visit the positions in a cycle, and make each one's best move if it improves."""
        before = None
        while self.cost != before:
            before = self.cost
            for anchor in range(self.moves.movable(self.jobs)):
                if self.awake[self.order[anchor]] and not self.stop.reached():
                    self.awake[self.order[anchor]] = False
                    self.visits += 1
                    self.visit(anchor)

    def visit(self, anchor: int) -> None:
        movable = self.moves.movable(self.jobs)
        links = None if self.jobs.idle or self.cost >= self.jobs.ceiling else self.moves.links
        if (links is None or anchor >= movable - links.tail) and self.make_best(self.moves_from(anchor)):
            return
        if links is not None:
            self.make_best(exchanges_from(self.jobs, self.order, links, anchor, movable))

    def make_best(self, cuts: Integers) -> bool:
        """Make the first of the best moves if it improves, and say whether it did."""
        costs = moved_costs(self.jobs, self.order, cuts)
        improves = bool(costs.min(initial=self.cost) < self.cost)
        if improves:
            self.make(cuts[:, costs.argmin()], int(costs.min()))
        return improves

    def moves_from(self, anchor: int) -> Integers:
        """Return their cuts in the order that breaks ties.

        Blocks come before swaps, then the shorter block, the nearer target, and the earlier target.
        """
        movable = self.moves.movable(self.jobs)
        lengths = np.append(np.arange(1, min(self.moves.block, movable - anchor) + 1), SWAP)
        steps = np.outer(np.arange(1, min(self.moves.reach, movable) + 1), [-1, 1]).ravel()
        length, target = np.repeat(lengths, len(steps)), np.tile(anchor + steps, len(lengths))
        fits = (target >= 0) & (target + np.maximum(length, 1) <= movable)
        if self.jobs.idle:
            fits &= (length != SWAP) | (abs(target - anchor) <= IDLE_SWAP_REACH)
        return cuts_of(anchor, length[fits], target[fits])

    def make(self, cuts: Integers, cost: int) -> None:
        beside = np.clip(np.concatenate([cuts - 1, cuts]), 0, self.jobs.n - 1)
        self.awake[self.order[beside]] = True
        changed = moved(self.order, cuts)
        if self.wake == Wake.LATE:
            self.awake |= self.late_jobs(changed) & ~self.late_jobs(self.order)
        self.order, self.cost = changed, cost

    def late_jobs(self, order: Orders) -> NDArray[np.bool_]:
        completion: Integers = completion_times(self.jobs, order[None])[0, np.argsort(order)]
        return completion > self.jobs.due
