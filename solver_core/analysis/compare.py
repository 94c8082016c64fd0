"""Solves every scenario side by side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from solver_core.analysis.batch import Batch
from solver_core.analysis.conflicts.find import with_conflict
from solver_core.analysis.executor import open_executor
from solver_core.award.allocation import Allocation
from solver_core.award.result import Result
from solver_core.event.build.settings import scenario_names
from solver_core.event.check import check_tables
from solver_core.event.model import Event
from solver_core.event.tables import Tables
from solver_core.jobs.signals import StopSignal
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve

Scenario = str | None  # None is the base event


@dataclass(frozen=True, slots=True)
class Outcome:
    scenario: Scenario
    currency: str
    result: Result


def scenario_events(tables: Tables, last_round: int | None = None) -> list[Event]:
    """The base event, then every scenario. Raises InputError if any has an error."""
    base = check_tables(tables, None, last_round).require_event()
    others = (check_tables(tables, name, last_round).require_event() for name in scenario_names(tables))
    # Only a scenario's currency could change the bids, so the others share them and take less memory.
    return [
        base,
        *(
            replace(one, suppliers=base.suppliers) if one.suppliers == base.suppliers else one
            for one in others
        ),
    ]


def compare_scenarios(
    events: list[Event],
    options: Options,
    cluster: str | None = None,
    starts: Mapping[Scenario, Allocation] | None = None,
    *,
    progress: Callable[[Outcome], None],
    stop: StopSignal,
) -> list[Outcome]:
    """Reports each outcome as it arrives. `starts` are earlier awards, kept while they are still as cheap."""
    outcomes = {
        one.scenario: Outcome(one.scenario, one.settings.currency, Result("stopped")) for one in events
    }

    def take(scenario: Scenario, result: Result) -> None:
        outcomes[scenario] = replace(outcomes[scenario], result=result)
        progress(outcomes[scenario])

    with open_executor(events[0], stop, cluster) as executor:
        batch = Batch(executor)
        each = replace(options, cores=1) if len(events) > 1 else options
        for event in events:
            batch.add(partial(take, event.scenario), _solve, event, each, (starts or {}).get(event.scenario))
        batch.run()
    for scenario, outcome in outcomes.items():
        if batch.notices and outcome.result.status == "stopped":
            take(scenario, replace(outcome.result, notices=tuple(batch.notices[:1])))
    return list(outcomes.values())


def _solve(
    event: Event,
    options: Options,
    start: Allocation | None,
    *,
    progress: Callable[[Result], None],
    stop: StopSignal,
) -> Result:
    result = solve(event, options, start=start, progress=progress, stop=stop)
    return with_conflict(event, result, options, progress=progress, stop=stop)
