"""Creates, copies, renames and deletes scenarios. Each function gives new tables."""

from collections.abc import Callable

from solver_core.analysis.edits import AddRule, Record, names_without, records, with_cells
from solver_core.event.build.settings import scenario_names
from solver_core.event.model import Event
from solver_core.event.names import join_list, name_key, split_list
from solver_core.event.problems import InputError
from solver_core.event.tables import Tables, renumbered, with_rows

BASE_TITLE = "Base event"
INCUMBENT = "incumbent"
_LISTING_TABLES = ("rules", "settings")


def descriptions(tables: Tables) -> dict[str, str]:
    """Every scenario, with its description."""
    given = {name_key(row.get("scenario", "")): row for row in records(tables, "scenarios").values()}
    return {name: given.get(name_key(name), {}).get("description", "") for name in scenario_names(tables)}


def create_scenario(tables: Tables, name: str, description: str = "", without: str = "") -> Tables:
    record = {"scenario": _free_name(tables, name), "description": description, "without": without}
    return with_rows(tables, "scenarios", [record])


def copy_scenario(tables: Tables, original: str | None, name: str) -> Tables:
    """The copy gets rows of its own, so that changing it leaves the original alone."""
    name = _free_name(tables, name)
    own = next((row for row in _own_rows(tables, original or "").values() if original), {})
    tables = with_rows(tables, "scenarios", [own | {"scenario": name}])
    for table in _LISTING_TABLES:
        rows = [row for row in records(tables, table).values() if original and _lists(row, original)]
        if rows:
            tables = with_rows(tables, table, [row | {"scenario": join_list([name])} for row in rows])
    return tables


def rename_scenario(tables: Tables, old: str, new: str) -> Tables:
    new = new.strip() if name_key(new) == name_key(old) else _free_name(tables, new)
    for row in _own_rows(tables, old):
        tables = with_cells(tables, "scenarios", row, {"scenario": new})
    return _relisted(tables, old, lambda others: [*others, new])


def delete_scenario(tables: Tables, name: str) -> Tables:
    """Rules and settings that only it had go with it: left with no scenario, they would hold everywhere."""
    for row in _own_rows(tables, name):
        tables = _without_row(tables, "scenarios", row)
    before = tables
    tables = _relisted(tables, name, lambda others: others)
    # A `without` may not name a rule that no longer exists.
    gone = _rule_keys(before) - _rule_keys(tables)
    for row, record in records(tables, "scenarios").items():
        dropped = split_list(record.get("without", ""))
        if gone.intersection(map(name_key, dropped)):
            kept = join_list(rule for rule in dropped if name_key(rule) not in gone)
            tables = with_cells(tables, "scenarios", row, {"without": kept})
    changed = (table for table in ("scenarios", *_LISTING_TABLES) if table in tables)
    return {**tables, **{table: renumbered(tables[table]) for table in changed}}


def add_usual_scenarios(tables: Tables, event: Event, most_suppliers: int) -> Tables:
    """Adds those that are missing. Each drops the base rules, which would mostly contradict it."""
    count = {"measure": "supplier_count"}
    usual: dict[str, tuple[str, Record | None]] = {
        "No rules": ("The cheapest award with none of your rules.", None),
        "Single supplier": ("One supplier wins everything. No other rules.", count | {"max": "1"}),
        f"At most {most_suppliers} suppliers": ("No other rules.", count | {"max": str(most_suppliers)}),
    }
    if has_incumbents(event):
        others = [name for name, one in event.suppliers.items() if INCUMBENT not in map(name_key, one.tags)]
        only = count | {"suppliers": join_list(others), "max": "0"} if others else None
        usual["Incumbents only"] = ("Only suppliers tagged incumbent may win. No other rules.", only)
    for name, (description, rule) in usual.items():
        if not scenario_names(tables).find(name):
            tables = create_scenario(tables, name, description, "all")
            if rule:
                tables = AddRule({"rule": name, **rule}).apply(tables, name)
    return tables


def has_incumbents(event: Event) -> bool:
    return any(INCUMBENT in map(name_key, supplier.tags) for supplier in event.suppliers.values())


def _free_name(tables: Tables, name: str) -> str:
    if not name.strip():
        raise InputError("A scenario needs a name. Type one, such as: Two suppliers.")
    if scenario_names(tables).find(name) or name_key(name) == name_key(BASE_TITLE):
        raise InputError(f'The name "{name.strip()}" is taken. Choose another.')
    return name.strip()


def _own_rows(tables: Tables, name: str) -> dict[int, Record]:
    rows = records(tables, "scenarios").items()
    return {row: record for row, record in rows if name_key(record.get("scenario", "")) == name_key(name)}


def _lists(record: Record, name: str) -> bool:
    return name_key(name) in map(name_key, split_list(record.get("scenario", "")))


def _relisted(tables: Tables, name: str, owners: Callable[[list[str]], list[str]]) -> Tables:
    for table in _LISTING_TABLES:
        for row, record in records(tables, table).items():
            if not _lists(record, name):
                continue
            if names := owners(names_without(split_list(record["scenario"]), name)):
                tables = with_cells(tables, table, row, {"scenario": join_list(names)})
            else:
                tables = _without_row(tables, table, row)
    return tables


def _without_row(tables: Tables, table: str, row: int) -> Tables:
    return {**tables, table: tables[table].drop(index=row)}


def _rule_keys(tables: Tables) -> set[str]:
    return {name_key(record.get("rule", "")) for record in records(tables, "rules").values()}
