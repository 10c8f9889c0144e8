"""What a search reports, while it runs and when it ends."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.wording import verdict
from dueline.model import conveniences
from dueline.model.schedule import Schedule

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Improvement(NamedTuple):
    """A new best plan, as `Result.history` lists them.

    Args:
        seconds: When it was found, from the start of the call.
        iteration: How many iterations had ended by then.
        cost: Its cost, in the problem's units.

    Example:
        >>> import dueline
        >>> dueline.solve(dueline.Problem([4, 2], due=[5, 3])).history[-1].cost
        1
    """

    seconds: float
    iteration: int
    cost: float


@dataclass(frozen=True, eq=False)
class Progress:
    """What a `callback` sees after each iteration. It may return True to end the run.

    Args:
        seconds, iteration: How long the run has gone on.
        cost: That of the best plan so far. It is infinite until a plan keeps the hard rules.
        lower_bound: No plan costs less.
        sequence, sequences: The best plan, as in `Result`.
        trails: An ant method's pheromone, read-only. It leaves out the frozen jobs, as `ants` does.
        ants, ant_costs: The orders that its ants built in this iteration, one in each row, and their costs.

    Example:
        >>> import dueline
        >>> seen = []
        >>> result = dueline.solve(dueline.Problem([4, 2], due=[5, 3]), "edd", callback=seen.append)
        >>> [(progress.iteration, progress.cost) for progress in seen]
        [(1, 1)]
    """

    seconds: float
    iteration: int
    cost: float
    lower_bound: float
    sequence: NDArray[np.int64]
    trails: NDArray[np.float64] | None = None
    sequences: Sequence[NDArray[np.int64]] = ()
    ants: NDArray[np.int64] | None = None
    ant_costs: NDArray[np.float64] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best plan that a run found, and how good it is known to be. `solve` makes one.

    Args:
        schedule: The plan, with each job's line and times.
        lower_bound: No plan costs less.
        status: "optimal" if that is proved, or else "feasible".
        method, backend, seed: What ran.
        seconds, iterations: How long it ran.
        history: Each new best plan. The last is this one.

    Example:
        >>> import dueline
        >>> result = dueline.solve(dueline.Problem([4, 2], due=[5, 3], names=["cut", "fold"]))
        >>> result.schedule.names, result.cost, result.gap, result.verdict
        (['fold', 'cut'], 1, 0.0, 'optimal')
    """

    schedule: Schedule
    lower_bound: float
    status: Literal["optimal", "feasible"]
    method: str
    backend: str
    seed: int
    seconds: float
    iterations: int
    history: tuple[Improvement, ...]

    @property
    def sequence(self) -> NDArray[np.int64]:
        """Job indices, from 0, in running order, one line after another."""
        return self.schedule.sequence

    @property
    def sequences(self) -> list[NDArray[np.int64]]:
        """The job indices of each line, in running order."""
        return self.schedule.sequences

    @property
    def dropped(self) -> NDArray[np.int64]:
        """The jobs that are left out."""
        return self.schedule.dropped

    @property
    def verdict(self) -> str:
        """How far the cost can be from optimal, in words."""
        return "optimal" if self.status == "optimal" else verdict(self.cost, self.lower_bound)

    @property
    def cost(self) -> float:
        """The plan's cost, from the problem's own numbers."""
        return self.schedule.cost

    @property
    def gap(self) -> float:
        """The most by which the cost exceeds the optimum, as a share of it; infinite with a bound of 0."""
        if self.cost <= self.lower_bound:
            return 0.0
        return (self.cost - self.lower_bound) / self.lower_bound if self.lower_bound else float("inf")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the plan to a file, whole or not at all.

        Args:
            path: It ends in .csv, .json, .xlsx or .html, which chooses the format.

        Raises:
            InputError: The ending is none of those, the file cannot be written, or the problem was read
                from it.

        Example:
            >>> import dueline
            >>> problem = dueline.Problem([4, 2], due=[5, 3], names=["cut", "fold"])
            >>> dueline.solve(problem).save("plan.json")
            >>> dueline.evaluate(problem, "plan.json").names
            ['fold', 'cut']
        """
        conveniences.call("save", self.schedule, self, path)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw a Gantt chart, and return its axes.

        Args:
            ax: Matplotlib axes to draw on. The default is a new figure.

        Raises:
            ImportError: Matplotlib is not installed.

        Example:
            >>> import dueline
            >>> axes = dueline.solve(dueline.Problem([4, 2], due=[5, 3])).plot()
            >>> axes.figure.savefig("plan.svg")
        """
        axes: Axes = conveniences.call("plot", self.schedule, self, ax)
        return axes

    def __repr__(self) -> str:
        return (
            f"<Result: cost {self.cost}, {self.verdict}, "
            f"{len(self.schedule)} jobs, {self.method} on {self.backend} in {self.seconds:.3g} s>"
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run. It is a `KeyboardInterrupt`.

    Args:
        result: The best plan so far, kept as the attribute of that name.

    Example:
        >>> import dueline
        >>> def press_ctrl_c(progress):
        ...     raise KeyboardInterrupt
        >>> try:
        ...     dueline.solve(dueline.Problem([4, 2], due=[5, 3]), "edd", callback=press_ctrl_c)
        ... except dueline.Interrupted as stopped:
        ...     stopped.result.cost
        1
    """

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
