"""`procure compare`"""

import argparse
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from solver_core.cli import arguments as shared
from solver_core.cli.output import DONE, INFEASIBLE, STOPPED, print_json, print_notices, print_problems
from solver_core.cli.report_files import prepare_report_folder, write_reports
from solver_core.cli.running import status_line, stop_on_interrupt
from solver_core.event.names import name_key
from solver_core.event.problems import InputError
from solver_core.event.wording import listed

if TYPE_CHECKING:
    from solver_core.analysis.compare import Outcome


def register(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "compare", "solve every scenario, side by side", run)
    shared.add_event_arguments(parser, scenario=False)
    shared.add_search_arguments(parser)
    shared.add_report_arguments(parser)
    shared.add_cluster_argument(parser)
    parser.add_argument(
        "--difference",
        nargs=2,
        metavar="NAME",
        help='list the lines that move between two scenarios; one may be "base"',
    )


def run(arguments: argparse.Namespace) -> int:
    from solver_core.analysis.compare import compare_scenarios, scenario_events
    from solver_core.analysis.comparison_frames import comparison_frames, difference_frames
    from solver_core.cli.analysis_text import print_comparison

    options = shared.search_options(arguments)
    reading = shared.read_event_tables(arguments)
    checked = reading.check(None, arguments.round)
    checked.require_event()
    print_problems(checked.problems, sys.stderr)
    events = scenario_events(reading.tables, arguments.round)
    pair = [_position([one.scenario for one in events], name) for name in arguments.difference or ()]
    prepare_report_folder(arguments)
    arrived: list[Outcome] = []
    with stop_on_interrupt() as stop, status_line("Solving the scenarios. Ctrl+C stops.") as show:

        def count(outcome: "Outcome") -> None:
            arrived.append(outcome)
            show(f"Solved {len(arrived)} of {len(events)} scenarios. Ctrl+C stops.")

        outcomes = compare_scenarios(events, options, arguments.cluster, progress=count, stop=stop)
    print_notices(notice for one in outcomes for notice in one.result.notices)
    frames = comparison_frames(outcomes)
    if pair:
        frames |= difference_frames(outcomes[pair[0]], outcomes[pair[1]])
        if "scenario_moves" not in frames:
            print_notices(["There is no difference to list, because one of the two has no award."])
    if arguments.out:
        write_reports(arguments, frames)
    if arguments.json:
        moves = {"moves": frames["scenario_moves"].to_dict("records")} if "scenario_moves" in frames else {}
        print_json({"scenarios": [_outcome_json(one) for one in outcomes], **moves})
    else:
        print_comparison(outcomes, frames)
    if any(one.result.award for one in outcomes):
        return DONE
    return INFEASIBLE if all(one.result.status == "infeasible" for one in outcomes) else STOPPED


def _position(scenarios: Sequence[str | None], name: str) -> int:
    keys = [name_key(scenario or "") for scenario in scenarios]
    if name_key(name) in keys:
        return keys.index(name_key(name))
    if name_key(name) in ("base", "base event"):
        return 0
    choices = listed((scenario or "base" for scenario in scenarios), 12, "or")
    raise InputError(f'There is no scenario "{name}". Choose {choices}.')


def _outcome_json(outcome: "Outcome") -> dict[str, object]:
    result, award = outcome.result, outcome.result.award
    return {
        "scenario": outcome.scenario,
        "status": result.status,
        "total_cost": award.total_cost if award else None,
        "evaluated_cost": award.evaluated_cost if award else None,
        "bound": result.bound,
        "winners": [winner.supplier for winner in award.suppliers] if award else [],
        "conflict": list(result.conflict),
    }
