"""What the writer and the reader of a bid sheet agree on."""

import hashlib
from collections.abc import Mapping
from typing import NamedTuple

from solver_core.auction.lifecycle import Record
from solver_core.event.model import Event
from solver_core.event.names import Names, name_key
from solver_core.event.rounds import Round
from solver_core.event.schema import TABLES
from solver_core.event.schema.columns import ACTIVE
from solver_core.event.tables import Tables, column_cells, make_table
from solver_core.event.values import parse_cell

EVENT, ROUND, BIDDER, CODE, CURRENCY, LINE = "Event", "Round", "Bidder", "Sheet code", "Currency", "Line"
NEW_LINE, WITHDRAW = "new", "withdraw"


class Section(NamedTuple):
    """The part of a sheet that holds one table's rows."""

    table: str
    letter: str  # starts the code of each of its lines
    terms: tuple[str, ...]  # the columns that say what a line is
    rare_terms: tuple[str, ...]  # likewise, but shown only to a bidder that uses them
    prices: tuple[str, ...]  # the columns that a bidder may change

    def label(self, column: str) -> str:
        return TABLES[self.table].columns[column].label

    def new_label(self, column: str) -> str:
        return f"New {self.label(column).lower()}"


SECTIONS = (
    Section(
        "prices",
        "P",
        ("item", "min_qty", "max_qty"),
        ("offer", "basis", "price_unit", "multiple", "capacity"),
        ("unit_price",),
    ),
    Section("discounts", "D", ("min_spend",), (), ("percent",)),
    Section(
        "bundles",
        "B",
        ("bundle", "item", "min_qty", "max_qty"),
        ("level", "exclusive", "capacity"),
        ("unit_price", "lump_sum"),
    ),
    Section(
        "routes",
        "R",
        ("route", "suppliers", "truck_capacity", "min_days", "max_days"),
        ("currency",),
        ("cost_per_truck", "cost_per_unit", "ltl_rate"),
    ),
)


class Line(NamedTuple):
    row: int
    record: Record


def lines_of(section: Section, rows: Mapping[int, Record]) -> dict[str, Line]:
    """By code, the bidder's rows that are in use."""
    return {
        f"{section.letter}{number}": Line(row, record)
        for number, (row, record) in enumerate(rows.items(), 1)
        if parse_cell(ACTIVE, record.get(ACTIVE.name, ""))
    }


def level_of(record: Record) -> tuple[str, str]:
    return name_key(record.get("bundle", "")), name_key(record.get("level", "")) or "1"


def bidders_in(event: Event, terms: Round) -> list[str]:
    """Those whose turn it is."""
    names = Names(event.suppliers if terms.admits("prices") else ())
    for name in (*(route.carrier for route in event.routes if terms.admits("routes")), *terms.invited):
        names.add(name)
    return list(names)


def sheet_currency(tables: Tables, event: Event, terms: Round, bidder: str) -> str:
    own = {route.currency for route in event.routes if route.carrier == bidder}
    if terms.side == "sellers" or (terms.side == "both" and bidder in event.suppliers):
        # From the table, as a newcomer is not in the event until it has a bid.
        facts = tables.get("suppliers", make_table([]))
        rows = zip(column_cells(facts, "supplier"), column_cells(facts, "currency"), strict=True)
        own = {currency.strip() for name, currency in rows if name_key(name) == name_key(bidder)}
        own = {event.suppliers[bidder].currency} if bidder in event.suppliers else own
    return (own.pop() if len(own) == 1 else "") or event.settings.currency


def event_code(event: Event, terms: Round) -> str:
    # A rounds table that was typed by hand has no key. The event's name and items then stand in for it.
    return _digest(terms.sheet_key or "\n".join([event.settings.name, *event.items]))


def sheet_code(event: Event, terms: Round, bidder: str) -> str:
    """One bidder cannot make another's code, as it never sees the key."""
    own = _digest(f"{terms.sheet_key}\n{terms.number}\n{name_key(bidder)}")
    return f"{event_code(event, terms)}-{own}"


def _digest(text: str) -> str:
    """Letters only, so that no spreadsheet takes it for a number or a date."""
    return "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(text.encode()).digest()[:8])
