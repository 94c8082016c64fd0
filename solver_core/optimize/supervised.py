"""Solves in a child process and keeps the best award, whatever becomes of that process."""

import time
from collections.abc import Callable
from dataclasses import replace

from solver_core.award.allocation import Allocation
from solver_core.award.result import Result
from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal
from solver_core.jobs.supervisor import ChildProcess, JobCrashed, JobStopped, Remote
from solver_core.optimize.options import Options

SOLVER_MODULE = "solver_core.optimize.solve"  # for a ChildProcess to preload; its parent need not import it
_OVERRUN_SECONDS = 0.3  # after which the child is told to stop, and soon killed


def solve_in_child(
    child: ChildProcess,
    event: Event,
    options: Options,
    start: Allocation | None,
    progress: Callable[[Result], None],
    stop: StopSignal,
) -> Result:
    """Raises JobCrashed only if the process died before it had found any award."""
    latest = Result("stopped", solver=options.solver)
    clock = _Clock(stop, options.time_limit + _OVERRUN_SECONDS)

    def remember(snapshot: Result) -> None:
        nonlocal latest
        latest = snapshot
        clock.set_to(snapshot.seconds)
        progress(snapshot)

    try:
        result: Result = child.run(
            Remote(SOLVER_MODULE, "solve"), (event, options), {"start": start}, remember, clock
        )
    except JobStopped:
        return replace(latest, seconds=clock.seconds)
    except JobCrashed as crash:
        if latest.award is None:
            raise
        return replace(
            latest, seconds=clock.seconds, notices=(*latest.notices, f"{crash} Its best award was kept.")
        )
    return result


class _Clock:
    """Follows the search's own clock, and turns into a stop signal when the search overruns."""

    def __init__(self, stop: StopSignal, limit: float) -> None:
        self._stop, self._limit = stop, limit
        self._started: float | None = None

    @property
    def seconds(self) -> float:
        return 0.0 if self._started is None else time.monotonic() - self._started

    def set_to(self, seconds: float) -> None:
        if self._started is None:
            self._started = time.monotonic() - seconds

    def is_set(self) -> bool:
        return self._stop.is_set() or self.seconds > self._limit
