"""Solves the event that a command names, and finds the conflict of one that has no award."""

import argparse
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from solver_core.award.result import Result
from solver_core.cli import arguments as shared
from solver_core.cli.report_files import prepare_award_reports
from solver_core.cli.running import status_line, stop_on_interrupt
from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal
from solver_core.jobs.supervisor import ChildProcess, JobCrashed, JobStopped, Remote
from solver_core.optimize.options import Options
from solver_core.optimize.supervised import SOLVER_MODULE, solve_in_child

_WITH_CONFLICT = Remote("solver_core.analysis.conflicts.find", "with_conflict")


class Solved(NamedTuple):
    event: Event
    result: Result
    options: Options
    stop: StopSignal


@contextmanager
def solved_event(arguments: argparse.Namespace) -> Iterator[Solved]:
    """Inside the block, Ctrl+C still sets `stop`."""
    options = shared.search_options(arguments)
    with closing(ChildProcess([SOLVER_MODULE])) as child:  # it starts up while the event is read
        event = shared.load_event(arguments)
        prepare_award_reports(arguments)
        with stop_on_interrupt() as stop:
            result = _solve(child, event, options, stop)
            child.close()
            yield Solved(event, result, options, stop)


def _solve(child: ChildProcess, event: Event, options: Options, stop: StopSignal) -> Result:
    from solver_core.cli.award_text import progress_text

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
