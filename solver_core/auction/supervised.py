"""Runs an auction job in a child process, and keeps what it has reported if Stop has to end that process."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from solver_core.jobs.signals import StopSignal
from solver_core.jobs.supervisor import ChildProcess, JobStopped


def last_word(
    job: Callable[..., Any],
    words: Sequence[Any],
    child: ChildProcess,
    progress: Callable[[Any], None],
    stop: StopSignal,
) -> Any:
    """None if the job was stopped before its first report."""
    latest = None

    def remember(snapshot: Any) -> None:
        nonlocal latest
        latest = snapshot
        progress(snapshot)

    with suppress(JobStopped):
        latest = child.run(job, words, {}, remember, stop)
    return latest
