"""Tells which of the event's tables a grid holds."""

from solver_core.event.schema import TABLES
from solver_core.files.grids.grid import Grid
from solver_core.files.layouts.detect import detect_layout
from solver_core.files.layouts.layout import KEEP, Known, Layout


def missing_fields(layout: Layout) -> list[str]:
    """The required columns that a layout lacks, apart from the bidder, who can be named in other ways."""
    table = TABLES[layout.table]
    present = (
        {role.field for role in layout.roles} | {"item" for role in layout.roles if role.item} | {"route"}
    )
    if {"line_total", "quantity"} <= present:
        present.add("unit_price")
    missing = [
        c.name for c in table.columns.values() if c.required and c.name not in (*present, table.bidder)
    ]
    if table.name == "routes" and not present & {"cost_per_truck", "cost_per_unit", "ltl_rate"}:
        missing.append("cost_per_truck")
    return missing


def guess_layout(grid: Grid, known: Known, hint: str | None, header_row: int | None = None) -> Layout:
    """The layout of the table that fits best. `hint` is the table that the file or sheet is named after."""
    if (
        hint
        and not missing_fields(layout := detect_layout(grid, hint, known, header_row))
        and (
            hint != "items"
            or layout.own_format
            or missing_fields(detect_layout(grid, "prices", known, header_row))
        )
    ):
        return layout
    layouts = [detect_layout(grid, table, known, header_row) for table in TABLES]
    return max(layouts, key=_fit)


def _fit(layout: Layout) -> tuple[bool, float]:
    fields = {role.field for role in layout.roles} - {"", KEEP}
    telling = {"bundle": "bundles", "carrier": "routes", "route": "routes"}
    score = len(fields) + sum(1.5 for field in fields if telling.get(field) == layout.table)
    if layout.table == "prices":
        score += 0.5 - 1.4 * layout.guesses
    named = any("bundle" in header.lower() for header in layout.headers)
    if layout.table == "bundles" and not named and "lump_sum" not in fields:
        score = 0  # "Package" or "Lot" in a price list does not make its lines all-or-nothing
    if layout.table == "items" and "baseline_price" in fields:
        score -= 0.25
    return not missing_fields(layout), score + layout.own_format * (layout.table == "prices")
