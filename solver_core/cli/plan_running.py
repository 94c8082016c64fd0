"""What `procure plan` and `procure rehearse` do before and while their job runs."""

import argparse
from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, TypeVar

from solver_core.cli.arguments import load_event
from solver_core.cli.report_files import prepare_report_folder
from solver_core.cli.running import status_line, stop_on_interrupt
from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal

if TYPE_CHECKING:
    from solver_core.jobs.supervisor import ChildProcess

T = TypeVar("T")


def run_in_child(
    arguments: argparse.Namespace,
    preload: str,
    job: "Callable[[ChildProcess, Event, Callable[[T], None], StopSignal], T]",
    describe: Callable[[T, str], str],
) -> tuple[Event, T]:
    """`describe` makes the status line from a progress report and the currency."""
    from solver_core.jobs.supervisor import ChildProcess

    with closing(ChildProcess([preload])) as child:  # it starts up while the event is read
        event = load_event(arguments)
        prepare_report_folder(arguments)
        with stop_on_interrupt() as stop, status_line("Starting") as show:
            return event, job(
                child, event, lambda so_far: show(describe(so_far, event.settings.currency)), stop
            )
