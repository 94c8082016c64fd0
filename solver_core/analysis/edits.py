"""Changes to the tables that an analysis proposes. A scenario's rules and settings change in it alone."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from solver_core.event.model import Limit
from solver_core.event.names import join_list, name_key, split_list
from solver_core.event.schema.columns import ACTIVE
from solver_core.event.tables import Tables, column_cells, with_rows
from solver_core.event.values import CellError, keyword, parse_cell
from solver_core.event.wording import plain

Record = dict[str, str]


@dataclass(frozen=True, slots=True)
class SetItem:
    row: int
    column: str
    value: str

    def apply(self, tables: Tables, scenario: str | None) -> Tables:
        return with_cells(tables, "items", self.row, {self.column: self.value})


@dataclass(frozen=True, slots=True)
class SetSetting:
    setting: str
    value: str

    def apply(self, tables: Tables, scenario: str | None) -> Tables:
        for row, record in records(tables, "settings").items():
            owners = split_list(record.get("scenario", ""))
            others = names_without(owners, scenario or "")
            if keyword(record.get("setting", "")) != self.setting or not in_use(record):
                continue
            if not others and bool(owners) == bool(scenario):
                return with_cells(tables, "settings", row, {"value": self.value})
            if len(others) < len(owners):
                tables = with_cells(tables, "settings", row, {"scenario": join_list(others)})
        return with_rows(
            tables, "settings", [{"setting": self.setting, "value": self.value} | _owned_by(scenario)]
        )


@dataclass(frozen=True, slots=True)
class AddRule:
    cells: Mapping[str, str]

    def apply(self, tables: Tables, scenario: str | None) -> Tables:
        taken = [record.get("rule", "") for record in records(tables, "rules").values()]
        name = unused_name(self.cells["rule"], taken)
        return with_rows(tables, "rules", [{**self.cells, "rule": name} | _owned_by(scenario)])


@dataclass(frozen=True, slots=True)
class SetRules:
    cells: Mapping[int, Mapping[str, str]]  # by row

    def apply(self, tables: Tables, scenario: str | None) -> Tables:
        rules = records(tables, "rules")
        if scenario is None:
            for row, cells in self.cells.items():
                tables = with_cells(tables, "rules", row, cells)
            return tables
        # A scenario drops base rules by name, so it takes its own copy of every row with such a name.
        dropped = [rules[row]["rule"] for row in self.cells if not split_list(rules[row].get("scenario", ""))]
        copies = []
        for row, record in rules.items():
            owners = split_list(record.get("scenario", ""))
            others = names_without(owners, scenario)
            changed = record | dict(self.cells.get(row, {})) | _owned_by(scenario)
            if not owners and name_key(record["rule"]) in map(name_key, dropped):
                copies.append(changed)
            elif row in self.cells and others:
                tables = with_cells(tables, "rules", row, {"scenario": join_list(others)})
                copies.append(changed)
            elif row in self.cells:
                tables = with_cells(tables, "rules", row, self.cells[row])
        tables = with_rows(tables, "rules", copies) if copies else tables
        return _dropping(tables, scenario, dropped) if dropped else tables


Edit = SetItem | SetSetting | AddRule | SetRules


def limit_cell(limit: Limit | None) -> str:
    return "" if limit is None else plain(limit.amount) + ("%" if limit.is_percent else "")


def records(tables: Tables, name: str) -> dict[int, Record]:
    """A small table's rows, by number."""
    frame = tables.get(name, pd.DataFrame())
    rows = (dict(zip(frame.columns, cells, strict=True)) for cells in frame.to_numpy().tolist())
    return dict(zip(frame.index.tolist(), rows, strict=True))


def in_use(record: Record) -> bool:
    try:
        return bool(parse_cell(ACTIVE, record.get(ACTIVE.name, "")))
    except CellError:
        return False


def with_cells(tables: Tables, name: str, row: int, cells: Mapping[str, str]) -> Tables:
    frame = tables[name].copy()
    for column, value in cells.items():
        values = column_cells(frame, column)
        values[frame.index.tolist().index(row)] = value
        frame[column] = pd.Series(values, frame.index, dtype=object)
    return {**tables, name: frame}


def names_without(names: tuple[str, ...], name: str) -> list[str]:
    return [other for other in names if name_key(other) != name_key(name)]


def unused_name(wanted: str, taken: list[str]) -> str:
    keys = set(map(name_key, taken))
    numbered = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2)))
    return next(name for name in numbered if name_key(name) not in keys)


def _owned_by(scenario: str | None) -> Record:
    return {"scenario": join_list([scenario])} if scenario else {}


def _dropping(tables: Tables, scenario: str, rules: list[str]) -> Tables:
    for row, record in records(tables, "scenarios").items():
        if name_key(record.get("scenario", "")) == name_key(scenario) and in_use(record):
            without = join_list(dict.fromkeys([*split_list(record.get("without", "")), *rules]))
            return with_cells(tables, "scenarios", row, {"without": without})
    return with_rows(
        tables, "scenarios", [{"scenario": scenario, "without": join_list(dict.fromkeys(rules))}]
    )
