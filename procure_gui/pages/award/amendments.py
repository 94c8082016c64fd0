"""Decisions made on the Award page, written down as ordinary rules and settings."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from procure_gui.tables.frames import with_record
from solver_core.event.model import Event, Rule
from solver_core.event.names import join_list, name_key, split_list
from solver_core.event.tables import Tables, column_cells, with_rows
from solver_core.event.values import keyword
from solver_core.event.wording import plain

_LOCK, _EXCLUDE = "Lock", "Exclude"


def with_locks(tables: Tables, scenario: str | None, quantities: Mapping[tuple[str, str], Decimal]) -> Tables:
    """`quantities` are by supplier and item."""
    rules = [
        _quantity_rule(f"{_LOCK} {item} to {supplier}", supplier, item)
        | {"min": plain(units), "max": plain(units)}
        for (supplier, item), units in quantities.items()
    ]
    return _with_rules(tables, scenario, rules)


def with_exclusions(tables: Tables, scenario: str | None, pairs: Iterable[tuple[str, str]]) -> Tables:
    """Each pair is a supplier and an item, or "" for all items. Contrary locks are switched off."""
    rules = []
    for supplier, item in dict.fromkeys(pairs):
        name = f"{_EXCLUDE} {supplier} from {item}" if item else f"{_EXCLUDE} {supplier}"
        rules.append(_quantity_rule(name, supplier, item) | {"max": "0"})
        locks = [
            row
            for row, (rule, suppliers, items) in _rows(
                tables, "rules", scenario, "rule", "suppliers", "items"
            )
            if rule.startswith(f"{_LOCK} ")
            and split_list(suppliers) == (supplier,)
            and (not item or split_list(items) == (item,))
        ]
        tables = _with_cells(tables, "rules", locks, {"active": "no"})
    return _with_rules(tables, scenario, rules)


def with_minimum_share(tables: Tables, event: Event, count: Rule, percent: Decimal) -> Tables:
    """Every winner that the rule `count` counts gets at least this share."""
    units = {event.items[item].unit for item in count.items or event.items} - {""}
    rule = {
        "rule": f"Minimum share for {count.name}",
        "measure": "quantity" if count.per_item or len(units) < 2 else "spend",
        "suppliers": join_list(count.suppliers or ()),
        "items": join_list(count.items or ()),
        "per": "supplier;item" if count.per_item else "supplier",
        "min": f"{plain(percent)}%",
        "winners_only": "yes",
    }
    return _with_rules(tables, event.scenario, [rule])


def with_gaps_allowed(tables: Tables, scenario: str | None) -> Tables:
    rows = [
        row
        for row, (name,) in _rows(tables, "settings", scenario, "setting")
        if keyword(name) == "allow_gaps"
    ]
    if rows:
        return _with_cells(tables, "settings", rows, {"value": "yes", "active": ""})
    record = {"setting": "allow_gaps", "value": "yes"}
    return with_rows(
        tables, "settings", [record | {"scenario": join_list([scenario])} if scenario else record]
    )


def _quantity_rule(name: str, supplier: str, item: str) -> dict[str, str]:
    return {
        "rule": name,
        "measure": "quantity",
        "suppliers": join_list([supplier]),
        "items": join_list([item]),
    }


def _with_rules(tables: Tables, scenario: str | None, rules: list[dict[str, str]]) -> Tables:
    """A rule of the same name is brought up to date rather than repeated."""
    known = {name_key(name): row for row, (name,) in _rows(tables, "rules", scenario, "rule")}
    new = []
    for rule in rules:
        if name_key(rule["rule"]) in known:
            tables = _with_cells(tables, "rules", [known[name_key(rule["rule"])]], rule | {"active": ""})
        else:
            new.append(
                {
                    column: cell
                    for column, cell in (rule | {"scenario": join_list([scenario or ""])}).items()
                    if cell
                }
            )
    return with_rows(tables, "rules", new) if new else tables


def _rows(tables: Tables, table: str, scenario: str | None, *columns: str) -> list[tuple[int, list[str]]]:
    """The positions and some cells of the rows that belong to this scenario and no other."""
    if table not in tables:
        return []
    wanted = [name_key(scenario)] if scenario else []
    cells = zip(*(column_cells(tables[table], column) for column in ("scenario", *columns)), strict=True)
    return [
        (row, rest)
        for row, (owners, *rest) in enumerate(cells)
        if list(map(name_key, split_list(owners))) == wanted
    ]


def _with_cells(tables: Tables, table: str, rows: list[int], cells: Mapping[str, str]) -> Tables:
    if not rows:
        return tables
    frame = tables[table]
    for row in rows:
        frame = with_record(frame, row, {name: cell for name, cell in cells.items() if cell or name in frame})
    return {**tables, table: frame}
