"""Reads a returned sheet into lines, in whatever form it was saved."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from solver_core.auction.sheets.layout import LINE, SECTIONS, Section
from solver_core.event.names import name_key
from solver_core.event.problems import InputError
from solver_core.event.rounds import SHEET_MARK
from solver_core.event.schema import TABLES
from solver_core.files.cells.cell import Cell, text_of
from solver_core.files.cells.column import ColumnReader, FileStyle
from solver_core.files.cells.style import ReadOptions
from solver_core.files.grids.grid import Grid
from solver_core.files.grids.read import read_grids

_ROWS_OF_A_HEAD = 16


class Entry(NamedTuple):
    """One row under a section's headings. Cells are by column name."""

    row: int
    section: Section
    code: str
    shown: Mapping[str, Cell]
    new: Mapping[str, Cell]


class Stored(NamedTuple):
    text: str  # as a table would hold it
    currency: str = ""
    fault: str = ""
    means_no_offer: bool = False
    readings: Collection[Decimal] = ()  # if it can be read in two ways


@dataclass(frozen=True)
class Sheet:
    name: str
    facts: Mapping[str, str]  # by the key of their label
    entries: tuple[Entry, ...]
    readers: Mapping[tuple[str, str], ColumnReader]

    def fact(self, label: str) -> str:
        return self.facts.get(name_key(label), "")

    def stored(self, section: Section, column: str, cell: Cell) -> Stored:
        reader = self.readers[section.table, column]
        text = reader.stored[cell]
        if question := reader.questions.get(cell) or reader.assumed.get(cell):
            meanings = question.answers.values()
            fault = (
                f'"{question.example}" can mean {" or ".join(meanings)}. Retype it without a thousands '
                "separator, or with one more decimal."
            )
            return Stored(text, fault=fault, readings=[Decimal(meaning) for meaning in meanings])
        return Stored(text, reader.signs.get(cell, ""), reader.faults.get(cell, ""), cell in reader.no_offer)


def is_bid_sheet(path: Path) -> bool:
    try:
        return any(map(_is_marked, read_grids(path)))
    except InputError:
        return False  # whoever takes the file next says what is wrong with it


def read_sheet(path: Path, options: ReadOptions, known: Collection[str]) -> Sheet:
    """`known` names help to tell a text file's code page."""
    marked = [grid for grid in read_grids(path, options.encoding, known) if _is_marked(grid)]
    if not marked:
        raise InputError(f"{path.name} is not a bid sheet that Procure wrote. Bring it in with Import bids.")
    if len(marked) > 1:
        raise InputError(f"{path.name} holds {len(marked)} bid sheets. Delete all but the one that counts.")
    grid, facts = marked[0], dict[str, str]()
    for cells in grid.rows[:_ROWS_OF_A_HEAD]:
        label, value, *_ = [*filter(None, (text_of(cell).strip() for cell in cells)), "", ""]
        facts.setdefault(name_key(label), value)
    entries = tuple(_entries(path, grid))
    return Sheet(path.name, facts, entries, _readers(entries, grid, options))


def _is_marked(grid: Grid) -> bool:
    return any(text_of(cell).strip() == SHEET_MARK for cells in grid.rows[:5] for cell in cells)


def _entries(path: Path, grid: Grid) -> Iterator[Entry]:
    section, places = None, dict[str, int]()
    for number, cells in zip(grid.numbers, grid.rows, strict=True):
        texts = [name_key(text_of(cell)) for cell in cells]
        if next(filter(None, texts), "") == name_key(LINE):
            places = {text: position for position, text in reversed(list(enumerate(texts)))}
            section = _section_of(places)
            if section is None:
                raise InputError(
                    f"{path.name}, row {number}: the headings were changed. Put them back, or write the "
                    "sheet anew."
                )
        elif section:
            found = {label: cells[at] if at < len(cells) else "" for label, at in places.items()}
            shown = {
                c: name_key(section.label(c)) for c in (*section.terms, *section.rare_terms, *section.prices)
            }
            yield Entry(
                number,
                section,
                text_of(found[name_key(LINE)]).strip().upper(),
                {column: found[label] for column, label in shown.items() if label in found},
                {column: found[name_key(section.new_label(column))] for column in section.prices},
            )


def _section_of(headings: Collection[str]) -> Section | None:
    # A bundles section has all the headings of a prices section, so it is tried first.
    for section in reversed(SECTIONS):
        if name_key(section.label(section.terms[0])) in headings:
            needed = (*map(section.label, section.terms), *map(section.new_label, section.prices))
            return section if all(name_key(label) in headings for label in needed) else None
    return None


def _readers(
    entries: Collection[Entry], grid: Grid, options: ReadOptions
) -> dict[tuple[str, str], ColumnReader]:
    cells: dict[tuple[str, str], set[Cell]] = defaultdict(set)
    for entry in entries:
        for column, cell in (*entry.shown.items(), *entry.new.items()):
            cells[entry.section.table, column].add(cell)
    readers = {key: ColumnReader(TABLES[key[0]].columns[key[1]], some) for key, some in cells.items()}
    shown = {style for reader in readers.values() for style in reader.shown}
    for reader in readers.values():
        reader.settle(FileStyle(options, comma_separated=grid.separator == ",", shown=shown))
    return readers
