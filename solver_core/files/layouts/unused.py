"""Points out what a bidder's file says about the cost that the import leaves out."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date

from solver_core.event.values import quoted
from solver_core.event.wording import counted
from solver_core.files.cells.cell import text_of
from solver_core.files.cells.dates import read_date
from solver_core.files.cells.words import words_of
from solver_core.files.grids.grid import Grid
from solver_core.files.layouts.layout import Layout
from solver_core.files.vocabulary import meaning_of

_CHARGE = re.compile(
    r"(?i)charge|\b(fuel|fsc|tolls?|fees?|freight|shipping|tooling|setup)\b|zuschlag|maut|fracht|frais|recargo"
)
_DISCOUNT = re.compile(r"(?i)(?=.*\d).*\b(disc|discount|rebate|rabatt|nachlass|remise|descuento)\b")
_VALID_UNTIL = re.compile(
    r"valid(ity)? (to|until|thru|through)|(end(ing)?|expiry|expiration) date|expires|gultig bis"
    r"|valable jusqu au|fin de validite|valido hasta"
)
_IN_THOUSANDS = re.compile(
    r"(?i)['’(]\W?000s?\b|\b000s\b|\bin (thousands|millions|tausend|tsd)\b|\ben (milliers|miles)\b"
    r"|\b[tk](eur|usd|gbp|chf)\b|\b[tk][€$£]"
)
_STATUS = re.compile(r"status|statut|estado|availability|life ?cycle|verfugbarkeit|disponibilite")
_GONE = re.compile(
    r"discontinued|obsolete|end of life|eol|withdrawn|inactive|blocked|deleted|unavailable|not available"
    r"|out of stock|gesperrt|ausgelaufen|nicht lieferbar|epuise|arrete|descatalogado|agotado"
)
_NOTE_ROWS = 10


def unused_terms(grid: Grid, layout: Layout) -> Iterator[str]:
    for column, (header, role) in enumerate(zip(layout.headers, layout.roles, strict=True)):
        if role.field:
            if _IN_THOUSANDS.search(header):
                yield f'Column "{header}" seems to be scaled, but is read as written. Multiply it out.'
            continue
        term = meaning_of("suppliers", header)
        if _CHARGE.search(header):
            yield f'Column "{header}" is not counted. If it adds to the cost, include it in the prices.'
        elif _DISCOUNT.match(header):
            yield f'Column "{header}" is not counted. Enter the discounted prices as price breaks.'
        elif term and term.field in ("min_spend", "fixed_cost"):
            yield f'Column "{header}" is not counted. Enter it in the suppliers table.'
        elif _VALID_UNTIL.fullmatch(words_of(header)) and (expired := _expired(grid, layout, column)):
            yield f'"{header}" has passed in {counted(expired, "row")}. Check that these bids still hold.'
        elif _STATUS.search(words_of(header)) and (gone := _gone(grid, layout, column)):
            yield f'"{header}" marks {counted(gone, "row")} as not on offer. Set those bids aside.'
    for row in (
        ()
        if layout.own_format
        else (*grid.rows[: layout.first_data], *grid.rows[layout.first_data :][-_NOTE_ROWS:])
    ):
        filled = [text for cell in row if (text := text_of(cell).strip())]
        if len(filled) == 1 and "%" in filled[0] and _DISCOUNT.match(filled[0][:300]):
            yield f"The note {quoted(filled[0])} is not counted. Enter it in the discounts table."


def _cells(grid: Grid, layout: Layout, column: int) -> list[str]:
    return [text_of(row[column]) for row in grid.rows[layout.first_data :] if column < len(row)]


def _gone(grid: Grid, layout: Layout, column: int) -> int:
    counts = Counter(_cells(grid, layout, column))
    return sum(count for cell, count in counts.items() if _GONE.fullmatch(words_of(cell)))


def _expired(grid: Grid, layout: Layout, column: int) -> int:
    """Only dates that have passed in either order of day and month."""
    cells = _cells(grid, layout, column)
    today = date.today().isoformat()
    past = {cell for cell in set(cells) if (day := read_date(cell)) and max(filter(None, day)) < today}
    return sum(cell in past for cell in cells)
