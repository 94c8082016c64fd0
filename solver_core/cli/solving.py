"""Solves an event from a terminal, and finds the conflict of one that has no award."""

import time
from contextlib import suppress
from dataclasses import replace

from solver_core.award.result import Result
from solver_core.cli.award_text import progress_text
from solver_core.cli.running import status_line
from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal
from solver_core.jobs.supervisor import ChildProcess, JobCrashed, JobStopped, Remote
from solver_core.optimize.options import Options
from solver_core.optimize.supervised import solve_in_child

_WITH_CONFLICT = Remote("solver_core.analysis.conflicts.find", "with_conflict")


def solve_showing_progress(child: ChildProcess, event: Event, options: Options, stop: StopSignal) -> Result:
    with status_line("Starting") as show:
        currency = event.settings.currency
        result = solve_in_child(
            child, event, options, None, lambda so_far: show(progress_text(so_far, currency)), stop
        )
        if result.status != "infeasible":
            return result
        show("There is no award. Looking for the cause. Ctrl+C stops.")
        known = [result]
        deadline = _Deadline(stop, options.time_limit - result.seconds)
        with suppress(JobStopped, JobCrashed):  # the causes known so far still stand
            known.append(child.run(_WITH_CONFLICT, (event, result, options), {}, known.append, deadline))
        return replace(result, conflict=known[-1].conflict)


class _Deadline:
    def __init__(self, stop: StopSignal, seconds: float) -> None:
        self._stop, self._end = stop, time.monotonic() + seconds

    def is_set(self) -> bool:
        return self._stop.is_set() or time.monotonic() > self._end
