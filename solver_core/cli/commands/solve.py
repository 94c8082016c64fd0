"""`procure solve`"""

import argparse
from collections import defaultdict
from decimal import Decimal

from solver_core.award.result import Result
from solver_core.cli import arguments as shared
from solver_core.cli.output import EXIT_CODES, print_json, print_notices
from solver_core.cli.report_files import add_award_report_arguments, write_award_reports


def register(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "solve", "find the cheapest award", run)
    shared.add_event_arguments(parser)
    shared.add_search_arguments(parser)
    add_award_report_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from solver_core.cli.solving import solved_event

    with solved_event(arguments) as (event, result, _, _):
        print_notices(result.notices)
    write_award_reports(arguments, event, result)
    if arguments.json:
        print_json(result_json(result))
    else:
        from solver_core.cli.award_text import print_result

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
