"""Plans and rehearses in a child process, and keeps the best so far whatever becomes of that process."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal
from solver_core.jobs.supervisor import ChildProcess, JobCrashed, JobStopped, Remote
from solver_core.optimize.options import Options
from solver_core.planning.gain import GainRule
from solver_core.planning.plan import Decisions, PlanResult
from solver_core.planning.simulation import Rehearsal

PLAN_MODULE = "solver_core.planning.search"  # for a ChildProcess to preload
REHEARSAL_MODULE = "solver_core.planning.rehearsal"


def plan_in_child(
    child: ChildProcess,
    event: Event,
    options: Options,
    starts: Sequence[Decisions],
    progress: Callable[[PlanResult], None],
    stop: StopSignal,
) -> PlanResult:
    """Raises JobCrashed only if the process died before it had found any plan."""
    latest, started = PlanResult(solver=options.solver), time.monotonic()

    def remember(snapshot: PlanResult) -> None:
        nonlocal latest
        latest = snapshot
        progress(snapshot)

    try:
        return child.run(Remote(PLAN_MODULE, "plan"), (event, options), {"starts": starts}, remember, stop)
    except JobStopped:
        return replace(latest, seconds=time.monotonic() - started)
    except JobCrashed as crash:
        if latest.status == "stopped":
            raise
        return replace(latest, notices=(*latest.notices, f"{crash} Its best plan was kept."))


def rehearse_in_child(
    child: ChildProcess,
    event: Event,
    rule: GainRule,
    options: Options,
    progress: Callable[[Rehearsal], None],
    stop: StopSignal,
) -> Rehearsal:
    """Raises JobCrashed only if the process died before the first round."""
    latest = Rehearsal()

    def remember(snapshot: Rehearsal) -> None:
        nonlocal latest
        latest = snapshot
        progress(snapshot)

    try:
        return child.run(Remote(REHEARSAL_MODULE, "rehearse"), (event, rule, options), {}, remember, stop)
    except JobStopped:
        return latest
    except JobCrashed as crash:
        if not latest.rounds:
            raise
        return replace(latest, notices=(*latest.notices, f"{crash} The rounds so far were kept."))
