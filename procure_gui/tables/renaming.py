"""Where names stand in the tables, and how to change one everywhere."""

from collections.abc import Iterator

import numpy as np

from procure_gui.tables.distinct import distinct
from procure_gui.tables.frames import Cells, Positions, cells_of, with_cells
from solver_core.event.names import Names, join_list, name_key, split_list
from solver_core.event.schema import TABLES
from solver_core.event.schema.columns import Column, Kind
from solver_core.event.schema.policy import KNOWN_SETTINGS
from solver_core.event.tables import Tables

# The table whose rows introduce each kind of name. A name edited there is meant everywhere.
HOME_TABLES = {
    "item": "items",
    "supplier": "suppliers",
    "product": "products",
    "rule": "rules",
    "scenario": "scenarios",
}
# A currency is left out: calling dollars pounds would change what the bids are worth.
RENAMEABLE = frozenset({*HOME_TABLES, "carrier", "tag", "category"})
GROUPS = {"supplier": "tag", "item": "category"}  # a rule's lists take these beside the names


def places_of(kind: str) -> Iterator[tuple[str, Column]]:
    for table in TABLES.values():
        for column in table.columns.values():
            if kind == column.names or (table.name == "rules" and kind == GROUPS.get(column.names)):
                yield table.name, column


def known_names(tables: Tables, kind: str) -> Names:
    """The names of a kind that the event has. A list only refers to them, so it may hold a misspelling."""
    if kind == "setting":
        return Names(KNOWN_SETTINGS)
    places = sorted(places_of(kind), key=lambda place: place[0] != HOME_TABLES.get(kind))
    return Names(
        dict.fromkeys(
            name
            for table, column in places
            if column.names == kind and (column.kind is Kind.NAME or kind in ("tag", "scenario"))
            for name in _written(tables, table, column)
        )
    )


def suggestions(tables: Tables, table: str, column: Column) -> list[str]:
    """What to offer while a cell is typed."""
    if column.names:
        kinds = [column.names, GROUPS.get(column.names, "")] if table == "rules" else [column.names]
        names = Names(name for kind in kinds if kind for name in known_names(tables, kind))
    else:
        names = Names(_written(tables, table, column))
    return sorted(names, key=str.casefold)


def count_uses(tables: Tables, kind: str, name: str) -> int:
    return sum(len(positions) for _, _, positions in _uses(tables, kind, name))


def renamed(tables: Tables, kind: str, old: str, new: str) -> Tables:
    result = dict(tables)
    for table, column, positions in _uses(tables, kind, old):
        texts: list[str] | str = new
        if column.kind is Kind.LIST:
            texts = [
                _renamed_in_list(cell, old, new) for cell in cells_of(tables[table], column.name)[positions]
            ]
        result[table] = with_cells(result[table], {column.name: (positions, texts)})
    return result


def is_taken(tables: Tables, kind: str, old: str, new: str) -> bool:
    """Whether `new` already stands for something else, so that a rename would merge the two."""
    kinds = next((pair for pair in GROUPS.items() if kind in pair), (kind,))
    return name_key(new) != name_key(old) and any(known_names(tables, k).find(new) for k in kinds)


def edit_is_rename(tables: Tables, table: str, column: Column, old: str, new: str) -> bool:
    """True for a fresh name typed over the only row that introduces the old one.

    A name that is taken would merge two bidders' bids, and a duplicated row is about to become something
    new. Both change one cell only.
    """
    if HOME_TABLES.get(column.names) != table or column.kind is not Kind.NAME:
        return False
    if not (old.strip() and new.strip()) or is_taken(tables, column.names, old, new):
        return False
    return len(_holding(cells_of(tables[table], column.name), column, old)) == 1


def _uses(tables: Tables, kind: str, name: str) -> Iterator[tuple[str, Column, Positions]]:
    for table, column in places_of(kind):
        if table in tables and column.name in tables[table].columns:
            positions = _holding(cells_of(tables[table], column.name), column, name)
            if len(positions):
                yield table, column, positions


def _holding(cells: Cells, column: Column, name: str) -> Positions:
    key = name_key(name)
    if column.kind is Kind.LIST:
        return np.flatnonzero(distinct(cells).where(lambda text: key in map(name_key, split_list(text))))
    return np.flatnonzero(distinct(cells).where(lambda text: key == name_key(text)))


def _written(tables: Tables, table: str, column: Column) -> Iterator[str]:
    if table in tables:
        for text in distinct(cells_of(tables[table], column.name)).texts:
            yield from split_list(text) if column.kind is Kind.LIST else filter(None, [text.strip()])


def _renamed_in_list(cell: str, old: str, new: str) -> str:
    return join_list(Names(new if name_key(name) == name_key(old) else name for name in split_list(cell)))
