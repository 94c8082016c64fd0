"""`procure solve`"""

import argparse
from collections import defaultdict
from contextlib import closing
from decimal import Decimal

from solver_core.award.result import Result
from solver_core.cli import arguments as shared
from solver_core.cli.analysis_arguments import print_notices
from solver_core.cli.output import EXIT_CODES, print_json
from solver_core.cli.report_files import (
    add_award_report_arguments,
    prepare_report_folder,
    write_award_reports,
)
from solver_core.cli.running import stop_on_interrupt


def register(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "solve", "find the cheapest award", run)
    shared.add_event_arguments(parser)
    shared.add_search_arguments(parser)
    add_award_report_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from solver_core.jobs.supervisor import ChildProcess
    from solver_core.optimize.supervised import SOLVER_MODULE

    options = shared.search_options(arguments)
    with closing(ChildProcess([SOLVER_MODULE])) as child:  # it starts up while the event is read
        from solver_core.cli.award_text import print_result
        from solver_core.cli.solving import solve_showing_progress

        event = shared.load_event(arguments)
        prepare_report_folder(arguments)
        with stop_on_interrupt() as stop:
            result = solve_showing_progress(child, event, options, stop)
    print_notices(result.notices)
    write_award_reports(arguments, event, result)
    if arguments.json:
        print_json(result_json(result))
    else:
        print_result(event, result)
    return EXIT_CODES[result.status]


def result_json(result: Result) -> dict[str, object]:
    award = result.award
    quantities: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for line in award.lines if award else ():
        quantities[line.supplier, line.item] += line.quantity
    answer: dict[str, object] = {
        "status": result.status,
        "total_cost": award.total_cost if award else None,
        "evaluated_cost": award.evaluated_cost if award else None,
        "bound": result.bound,
        "gap": result.gap,
        "seconds": result.seconds,
        "solver": result.solver,
        "award": [
            {"supplier": supplier, "item": item, "quantity": units}
            for (supplier, item), units in quantities.items()
            if units
        ],
        "gaps": [{"item": gap.item, "quantity": gap.gap} for gap in (award.gaps if award else ())],
    }
    return answer | {"conflict": list(result.conflict)} if result.status == "infeasible" else answer
