"""Adds, changes and deletes rules, keeping the scenarios that name them in step."""

from typing import NamedTuple

from procure_gui.pages.rules.sentence import Bound, Record, Sentence
from procure_gui.tables import frames, renaming
from procure_gui.tables.standing import is_off
from solver_core.event.names import Names, join_list, name_key, split_list
from solver_core.event.schema.policy import RULES
from solver_core.event.tables import Tables, column_cells, with_rows


class Template(NamedTuple):
    name: str
    example: str
    cells: Record
    bound: Bound = Bound.AT_MOST
    asks_for_suppliers: bool = False
    in_percent: bool = True


_EACH = {"measure": "quantity", "per": "supplier"}
TEMPLATES = (
    Template("Share cap", "no supplier gets more than a share", _EACH),
    Template("Supplier count", "how many suppliers win", {"measure": "supplier_count"}, Bound.BETWEEN),
    Template("Minimum share", "a winner gets a worthwhile share", _EACH, Bound.NOTHING_OR_AT_LEAST),
    Template(
        "Single source",
        "one supplier for each item",
        {"measure": "supplier_count", "per": "item", "max": "1"},
    ),
    Template(
        "Second source",
        "two suppliers or more for each item",
        {"measure": "supplier_count", "per": "item", "min": "2"},
        Bound.AT_LEAST,
    ),
    Template("Item share cap", "no supplier gets too much of any one item", _EACH | {"per": "supplier;item"}),
    Template(
        "Reserved share", "some suppliers get at least a share", {"measure": "spend"}, Bound.AT_LEAST, True
    ),
    Template(
        "Spend limit", "the most to spend with one supplier", _EACH | {"measure": "spend"}, in_percent=False
    ),
    Template(
        "Exclusion", "some suppliers get nothing", {"measure": "quantity", "max": "0"}, Bound.NOTHING, True
    ),
    Template("Carrier count", "how many carriers are used", {"measure": "carrier_count"}),
)


def sentences(tables: Tables) -> list[Sentence]:
    frame = frames.frame_of(tables, "rules")
    return [Sentence(dict(zip(frame.columns, row, strict=True))) for row in frame.to_numpy().tolist()]


def with_rule(tables: Tables, name: str, cells: Record) -> Tables:
    """The rule is added last, under a name that no other has."""
    taken = renaming.known_names(tables, "rule")
    numbered = (name if n == 1 else f"{name} {n}" for n in range(1, len(list(taken)) + 2))
    record = {"rule": "", **{column: text for column, text in cells.items() if text}}
    return with_rows(
        tables, "rules", [record | {"rule": next(one for one in numbered if not taken.find(one))}]
    )


def with_changed_rule(tables: Tables, position: int, cells: Record) -> Tables:
    old, new = frames.cells_of(tables["rules"], "rule")[position], cells.get("rule", "")
    if renaming.edit_is_rename(tables, "rules", RULES.columns["rule"], old, new):
        tables = renaming.renamed(tables, "rule", old, new)
    return {**tables, "rules": frames.with_record(tables["rules"], position, cells)}


def without_rule(tables: Tables, position: int) -> Tables:
    name = frames.cells_of(tables["rules"], "rule")[position]
    result = {**tables, "rules": frames.without_rows(tables["rules"], [position])}
    if (
        "scenarios" in tables
        and name_key(name) != "all"
        and not renaming.known_names(result, "rule").find(name)
    ):
        for place, cell in enumerate(column_cells(tables["scenarios"], "without")):
            kept = [one for one in split_list(cell) if name_key(one) != name_key(name)]
            if len(kept) < len(split_list(cell)):
                result["scenarios"] = frames.with_record(
                    result["scenarios"], place, {"without": join_list(kept)}
                )
    return result


def dropping_scenarios(tables: Tables, sentence: Sentence) -> list[str]:
    if sentence.names("scenario"):
        return []
    frame = frames.frame_of(tables, "scenarios")
    rows = zip(*(column_cells(frame, column) for column in ("scenario", "without", "active")), strict=True)
    return [
        scenario
        for scenario, without, active in rows
        if not is_off(active)
        and {"all", name_key(sentence.cell("rule"))} & set(map(name_key, split_list(without)))
    ]


def holds_in(tables: Tables, sentence: Sentence, scenario: str | None) -> bool:
    if own := sentence.names("scenario"):
        return Names(own).find(scenario or "") is not None
    return not (scenario and Names(dropping_scenarios(tables, sentence)).find(scenario))
