"""What an unfinished event needs next."""

from typing import NamedTuple

from procure_gui.tables.frames import cells_of, frame_of
from solver_core.event.tables import Tables


class Step(NamedTuple):
    text: str
    table: str  # where to do it
    button: str


def next_step(tables: Tables) -> Step | None:
    """None once there are items and bids. From there on, the problems panel leads the way."""
    has_bids = _has(tables, "prices", "supplier") or _has(tables, "bundles", "supplier")
    if not _has(tables, "items", "item"):
        return Step("First list what you need to buy: each item and its quantity.", "items", "Go to Items")
    if not has_bids:
        return Step(
            "Next, enter what the suppliers offer: a row for each supplier, item and price. Then press "
            "Optimise.",
            "prices",
            "Go to Prices",
        )
    return None


def _has(tables: Tables, table: str, column: str) -> bool:
    return any(cells_of(frame_of(tables, table), column))
