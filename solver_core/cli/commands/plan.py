"""`procure plan`"""

import argparse

from solver_core.cli import arguments as shared
from solver_core.cli.output import EXIT_CODES, print_json, print_notices
from solver_core.cli.plan_running import run_in_child
from solver_core.cli.report_files import write_reports
from solver_core.planning.plan import DEFAULT_GAP, PlanResult


def register(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "plan", "find the most profitable production plan", run)
    shared.add_event_arguments(parser)
    shared.add_search_arguments(parser)
    shared.add_report_arguments(parser)
    parser.set_defaults(gap=DEFAULT_GAP)


def run(arguments: argparse.Namespace) -> int:
    from solver_core.cli.plan_text import print_plan
    from solver_core.planning.frames import plan_frames
    from solver_core.planning.sentences import plan_progress
    from solver_core.planning.supervised import PLAN_MODULE, plan_in_child

    options = shared.search_options(arguments)
    event, result = run_in_child(
        arguments,
        PLAN_MODULE,
        lambda child, event, report, stop: plan_in_child(child, event, options, (), report, stop),
        plan_progress,
    )
    print_notices(result.notices)
    if arguments.out:
        write_reports(arguments, plan_frames(event, result))
    if arguments.json:
        print_json(_json(result))
    else:
        print_plan(event, result)
    return EXIT_CODES[result.status]


def _json(result: PlanResult) -> dict[str, object]:
    plan = result.plan
    return {
        "status": result.status,
        "profit": None if result.status == "stopped" else plan.profit,
        "bound": result.bound,
        "gap": result.gap,
        "seconds": result.seconds,
        "solver": result.solver,
        "winners": list(plan.winners),
        "selling_prices": dict(plan.decisions.selling_prices),
        "cycle": plan.decisions.cycle if plan.supplies else None,
        "orders": [
            {"supplier": order.supplier, "orders_per_cycle": order.orders_per_cycle, **pick._asdict()}
            for order in plan.decisions.orders
            for pick in order.picks
        ],
        "remarks": list(result.remarks),
    }
