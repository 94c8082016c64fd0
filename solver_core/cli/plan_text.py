"""A plan and a rehearsal, for a terminal."""

from collections.abc import Iterable, Sequence

import pandas as pd

from solver_core.cli.output import print_table, printable
from solver_core.event.model import Event
from solver_core.event.wording import money
from solver_core.planning.frames import plan_frames, rehearsal_frames
from solver_core.planning.plan import PlanResult
from solver_core.planning.sentences import (
    COST_LABELS,
    SIMULATION_NOTICE,
    plan_status,
    rehearsal_status,
    short,
)
from solver_core.planning.simulation import Rehearsal
from solver_core.reports.columns import cell_text, heading, is_number


def print_plan(event: Event, result: PlanResult) -> None:
    plan, currency = result.plan, event.settings.currency
    if plan.sales:
        frames = plan_frames(event, result)
        _print_frame("Selling prices, and sales per time unit", frames["plan_products"], currency)
        _print_frame(
            f"Orders, in a cycle of {short(plan.decisions.cycle)} time units", frames["plan_orders"], currency
        )
        steps = [
            ("Revenue", plan.revenue),
            *((COST_LABELS[kind], -cost) for kind, cost in plan.costs.items() if cost),
        ]
        rows = [(name, money(amount, currency)) for name, amount in [*steps, ("Profit", plan.profit)]]
        print_table("Per time unit", ("", "Amount"), rows, numeric=("Amount",))
    _print_lines([plan_status(result, currency), *result.remarks])


def print_rehearsal(event: Event, rehearsal: Rehearsal) -> None:
    frames, currency = rehearsal_frames(event, rehearsal), event.settings.currency
    _print_lines([SIMULATION_NOTICE, ""])
    _print_frame("Simulated rounds, with your profit per time unit", frames["simulation_rounds"], currency)
    prices = frames["simulation_prices"]
    before = prices.groupby(["supplier", "bundle", "level", "item"])["unit_price"].shift()
    cuts = prices[before.notna() & (before != prices["unit_price"])]
    _print_frame("Simulated price cuts", cuts.drop(columns="quantity_per_time_unit"), currency)
    _print_lines([rehearsal_status(rehearsal, currency), *rehearsal.remarks])


def _print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))


def _print_frame(title: str, frame: pd.DataFrame, currency: str) -> None:
    columns: Sequence[str] = [column for column in frame.columns if any(frame[column])]
    headings = [heading(column, currency) for column in columns]
    numeric = [
        text for text, column in zip(headings, columns, strict=True) if any(map(is_number, frame[column]))
    ]
    rows = (map(cell_text, row, columns) for row in frame[list(columns)].to_numpy().tolist())
    print_table(title, headings, map(list, rows), numeric)
