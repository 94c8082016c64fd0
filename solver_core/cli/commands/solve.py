"""`procure solve`"""

import argparse
import sys
from collections import defaultdict
from contextlib import closing
from decimal import Decimal

from solver_core.award.result import Result
from solver_core.cli import arguments as shared
from solver_core.cli.output import EXIT_CODES, print_json, printable
from solver_core.cli.running import status_line, stop_on_interrupt


def register(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "solve", "find the cheapest award", run)
    shared.add_event_arguments(parser)
    shared.add_search_arguments(parser)
    shared.add_report_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from solver_core.jobs.supervisor import ChildProcess
    from solver_core.optimize.supervised import SOLVER_MODULE, solve_in_child

    options = shared.search_options(arguments)
    with closing(ChildProcess([SOLVER_MODULE])) as child:  # it starts up while the event is read
        from solver_core.cli.award_text import print_result, progress_text
        from solver_core.reports.award_frames import award_frames
        from solver_core.reports.csv_files import write_csv_reports

        event = shared.load_event(arguments)
        if arguments.out:
            arguments.out.mkdir(parents=True, exist_ok=True)  # fail before the search, not after it
        with stop_on_interrupt() as stop, status_line("Starting") as show:
            result = solve_in_child(
                child,
                event,
                options,
                None,
                lambda so_far: show(progress_text(so_far, event.settings.currency)),
                stop,
            )
    for notice in result.notices:
        print(printable(notice), file=sys.stderr)
    if arguments.out:
        write_csv_reports(award_frames(event, result), arguments.out, arguments.decimal_comma)
        print(f"The reports are in {printable(arguments.out.resolve())}", file=sys.stderr)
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
