"""The steps of an auction. Each takes the tables and gives new ones, so that it can be undone."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from solver_core.event.model import Limit
from solver_core.event.names import join_list, name_key
from solver_core.event.problems import InputError, Problem, has_errors
from solver_core.event.rounds import (
    BID_TABLES,
    Round,
    Side,
    all_rounds,
    current_round,
    declared_rounds,
    row_rounds,
)
from solver_core.event.schema import TABLES
from solver_core.event.schema.auction import ROUNDS
from solver_core.event.tables import Tables, column_cells, renumbered, with_rows
from solver_core.event.wording import plain

Record = Mapping[str, str]  # one row's cells, by column
Bid = Mapping[str, Sequence[Record]]  # one bidder's rows, by table


def next_round(tables: Tables, sheet_key: str = "") -> Round:
    """The round that would follow: the other side's turn, on the last round's terms."""
    rounds = all_rounds(tables)
    last = rounds[-1] if rounds else Round(0, "carriers")
    has_carriers = "routes" in tables and len(tables["routes"])
    side: Side = "carriers" if has_carriers and last.side != "carriers" else "sellers"
    terms = next((one for one in reversed(rounds) if one.row), last)
    return replace(
        terms,
        number=last.number + 1,
        side=side,
        is_open=True,
        deadline=None,
        invited=(),
        sheet_key=terms.sheet_key or sheet_key or f"k{secrets.token_hex(8)}",
        row=None,
    )


def open_round(tables: Tables, opened: Round, today: date) -> Tables:
    """Earlier rounds that only the bids tell of are put on record as closed."""
    _require_readable_rounds(tables)
    if current := current_round(tables):
        raise InputError(f"Round {current.number} is still open. Close it before you open another.")
    earlier = all_rounds(tables)
    if earlier and opened.number <= earlier[-1].number:
        raise InputError(f"Round {opened.number} has been held. The next is round {earlier[-1].number + 1}.")
    _check_deadlines(opened, today)
    records = [round_cells(one) for one in (*earlier, replace(opened, is_open=True)) if one.row is None]
    return with_rows(tables, ROUNDS.name, records)


def change_terms(tables: Tables, changed: Round, today: date) -> Tables:
    current = require_open_round(tables)
    if (changed.deadline, changed.final_deadline) != (current.deadline, current.final_deadline):
        _check_deadlines(changed, today)
    return _rewritten(tables, current, replace(changed, number=current.number, side=current.side))


def close_round(tables: Tables) -> Tables:
    current = require_open_round(tables)
    return _rewritten(tables, current, replace(current, is_open=False))


def require_open_round(tables: Tables) -> Round:
    _require_readable_rounds(tables)
    current = current_round(tables)
    if current is None:
        raise InputError("No round is open. Open one on the Rounds page first.")
    return current


def standing_bids(tables: Tables, last_round: int) -> dict[tuple[str, str], dict[int, Record]]:
    """Each bidder's rows after a round, in use or not: by table and the key of its name, then by row."""
    bids: dict[tuple[str, str], dict[int, Record]] = {}
    for table in (name for name in BID_TABLES if name in tables):
        frame, latest = tables[table], dict[str, int]()
        columns = list(frame.columns)
        bidders = map(name_key, column_cells(frame, TABLES[table].bidder))
        rows = zip(frame.index.tolist(), bidders, row_rounds(frame), frame.to_numpy().tolist(), strict=True)
        for row, bidder, number, cells in rows:
            if not bidder or number is None or not latest.get(bidder, 0) <= number <= last_round:
                continue
            if number > latest.get(bidder, 0):
                latest[bidder], bids[table, bidder] = number, {}
            bids[table, bidder][row] = dict(zip(columns, cells, strict=True))
    return bids


def replied(tables: Tables, number: int) -> set[tuple[str, str]]:
    """The table and the key of the bidder's name, for all rows of a round."""
    return {
        (table, name_key(bidder))
        for table in BID_TABLES
        if table in tables
        for bidder, its_round in zip(
            column_cells(tables[table], TABLES[table].bidder), row_rounds(tables[table]), strict=True
        )
        if its_round == number
    }


def with_bid(tables: Tables, bidder: str, number: int, bid: Bid) -> Tables:
    """Puts a whole bid into a round, in place of what the bidder had there in those tables."""
    for table, records in bid.items():
        if table in tables and (rows := _rows_of(tables, table, bidder, number)):
            tables = {**tables, table: renumbered(tables[table].drop(index=rows))}
        if records:
            tables = with_rows(tables, table, [{**record, "round": str(number)} for record in records])
    return tables


def carry_forward(tables: Tables, bidder: str) -> Tables:
    """Copies a bidder's bid into the open round, where its prices can be typed over."""
    current = require_open_round(tables)
    standing, there = standing_bids(tables, current.number - 1), replied(tables, current.number)
    bid = {
        table: list(rows.values())
        for (table, key), rows in standing.items()
        if key == name_key(bidder) and current.admits(table) and (table, key) not in there
    }
    return with_bid(tables, bidder, current.number, bid)


def first_row_of(tables: Tables, bidder: str) -> tuple[str, int | None]:
    """The table and row where a bidder's bid in the open round starts, or the table where it would."""
    current = require_open_round(tables)
    for table in (name for name in BID_TABLES if name in tables):
        if rows := _rows_of(tables, table, bidder, current.number):
            return table, rows[0]
    return "routes" if current.side == "carriers" else "prices", None


def without_reply(tables: Tables, bidder: str) -> Tables:
    return with_bid(tables, bidder, require_open_round(tables).number, dict.fromkeys(BID_TABLES, ()))


def _rows_of(tables: Tables, table: str, bidder: str, number: int) -> list[int]:
    frame = tables[table]
    rows = zip(
        frame.index.tolist(), column_cells(frame, TABLES[table].bidder), row_rounds(frame), strict=True
    )
    return [
        row for row, name, its_round in rows if its_round == number and name_key(name) == name_key(bidder)
    ]


def _require_readable_rounds(tables: Tables) -> None:
    problems: list[Problem] = []
    declared_rounds(tables, problems)
    if has_errors(problems):
        raise InputError(problems)


def _check_deadlines(one: Round, today: date) -> None:
    for name, day in (("The auction's end", one.final_deadline), ("The day to reply by", one.deadline)):
        if day and day < today:
            raise InputError(f"{name}, {day}, has passed. Choose a later day, or none.")
    if one.deadline and one.final_deadline and one.deadline > one.final_deadline:
        raise InputError(
            f"Replies are due on {one.deadline}, after the auction ends on {one.final_deadline}. Change one "
            "of them."
        )


def limit_text(limit: Limit | None) -> str:
    return "" if limit is None else plain(limit.amount) + "%" * limit.is_percent


def round_cells(one: Round) -> dict[str, str]:
    return {
        "round": str(one.number),
        "side": one.side,
        "status": "open" if one.is_open else "closed",
        "deadline": str(one.deadline or ""),
        "final_deadline": str(one.final_deadline or ""),
        "disclosure": one.disclosure,
        "min_decrement": limit_text(one.min_decrement),
        "required_gain": "" if one.required_gain is None else plain(one.required_gain),
        "invited": join_list(one.invited),
        "sheet_key": one.sheet_key,
    }


def _rewritten(tables: Tables, old: Round, new: Round) -> Tables:
    frame = tables[ROUNDS.name].copy()
    for column, cell in round_cells(new).items():
        cells = zip(frame.index, column_cells(frame, column), strict=True)
        frame[column] = [cell if row == old.row else kept for row, kept in cells]
    return {**tables, ROUNDS.name: frame.astype(object)}
