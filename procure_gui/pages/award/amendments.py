"""Decisions made on the Award page, written down as ordinary rules and settings."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from solver_core.analysis.edits import Record, records, with_cells
from solver_core.event.model import Event, Rule
from solver_core.event.names import join_list, name_key, split_list
from solver_core.event.tables import Tables, with_rows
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
        for row, rule in _own_rules(tables, scenario).items():
            if (
                rule.get("rule", "").startswith(f"{_LOCK} ")
                and split_list(rule.get("suppliers", "")) == (supplier,)
                and (not item or split_list(rule.get("items", "")) == (item,))
            ):
                tables = with_cells(tables, "rules", row, {"active": "no"})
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


def _quantity_rule(name: str, supplier: str, item: str) -> Record:
    return {
        "rule": name,
        "measure": "quantity",
        "suppliers": join_list([supplier]),
        "items": join_list([item]),
    }


def _with_rules(tables: Tables, scenario: str | None, rules: list[Record]) -> Tables:
    """A rule of the same name is brought up to date rather than repeated."""
    known = {name_key(rule.get("rule", "")): row for row, rule in _own_rules(tables, scenario).items()}
    new = []
    for rule in rules:
        if (row := known.get(name_key(rule["rule"]))) is not None:
            cells = (rule | {"active": ""}).items()
            tables = with_cells(tables, "rules", row, {n: c for n, c in cells if c or n in tables["rules"]})
        else:
            cells = (rule | {"scenario": join_list([scenario or ""])}).items()
            new.append({column: cell for column, cell in cells if cell})
    return with_rows(tables, "rules", new) if new else tables


def _own_rules(tables: Tables, scenario: str | None) -> dict[int, Record]:
    """The rules that belong to this scenario and no other, by row number."""
    wanted = [name_key(scenario)] if scenario else []
    return {
        row: rule
        for row, rule in records(tables, "rules").items()
        if list(map(name_key, split_list(rule.get("scenario", "")))) == wanted
    }
