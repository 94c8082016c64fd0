"""Turns a sheet into one record a price, however its prices are laid out."""

from solver_core.event.names import join_list
from solver_core.event.schema import TABLES
from solver_core.event.values import quoted
from solver_core.files.cells.words import is_no_offer
from solver_core.files.grids.grid import column_letters
from solver_core.files.layouts.layout import KEEP, PRICE_FIELDS, Known, Role
from solver_core.files.layouts.records import SIGN, Records, joined
from solver_core.files.layouts.sheet import Sheet
from solver_core.files.layouts.terms import apply_terms, quantity_bounds


def unfold(sheet: Sheet, known: Known) -> Records:
    layout = sheet.layout
    price = PRICE_FIELDS.get(layout.table, "")
    columns = layout.columns(price) if price else []
    slots = list({layout.roles[column][:5]: layout.roles[column] for column in reversed(columns)}.values())[
        ::-1
    ]
    parts = [_records(sheet, slot) for slot in slots or [Role()]]
    records = joined(parts)
    if len(parts) > 1:
        bidders = records[TABLES[layout.table].bidder]
        order = {name: place for place, name in enumerate(dict.fromkeys(slot.bidder for slot in slots))}
        keys = [(order.get(name, 0), row) for name, row in zip(bidders, records.rows, strict=True)]
        records = records.taken(sorted(range(len(records)), key=keys.__getitem__))
    if layout.table == "routes":
        _complete_routes(sheet, records, known)
    return apply_terms(sheet, records) if layout.table == "prices" else records


def _records(sheet: Sheet, slot: Role) -> Records:
    """One record a row, from the columns that go with one column of prices."""
    layout, count = sheet.layout, len(sheet.body.numbers)
    records = Records(sheet.body.numbers)
    sources: dict[str, int] = {}
    for column, role in enumerate(layout.roles):
        if not role.field or not role.serves(slot):
            continue
        name, rival = role.field, sources.get(role.field)
        if rival is not None and sum(map(bool, role[1:5])) > sum(map(bool, layout.roles[rival][1:5])):
            rival = None  # a bidder's own column counts for more than a shared one
        if role.field == KEEP or rival is not None:
            if not (layout.headers[column] or any(sheet.stored(column))) or (
                not layout.own_format and role.field != KEEP
            ):
                continue
            name = layout.headers[column] or f"column {column_letters(column)}"
            taken = {*records.columns, *(other.field for other in layout.roles)}
            name = f"{name} ({column_letters(column)})" if name in taken else name
        sources[name] = column
        records.columns[name] = sheet.stored(column)
        if signs := sheet.signs(column):
            records.columns[SIGN + name] = signs
    for name, value in (
        (TABLES[layout.table].bidder, slot.bidder),
        ("item", slot.item),
        ("price_unit", slot.per),
    ):
        if value:
            records.columns[name] = [value] * count
    if slot.span:
        records.columns["range"] = [slot.span] * count
    if "range" in records.columns and layout.table == "prices":
        _split_ranges(sheet, records, sources.get("range"))
    if sheet.breaks and "unit_price" in sources:
        return _with_breaks(sheet, records, sources["unit_price"])
    return records


def _split_ranges(sheet: Sheet, records: Records, column: int | None) -> None:
    texts = records.columns.pop("range")
    bounds = {text: quantity_bounds(sheet, span) for text, span in sheet.ranges.items() if span}
    low, high = records.own("min_qty"), records.own("max_qty")
    for position, text in enumerate(texts):
        if text in bounds:
            low[position], high[position] = bounds[text][0], bounds[text][1] or high[position]
        elif text and not is_no_offer(text):
            low[position] = text
            if column is not None or position == 0:
                sheet.log.error(
                    sheet.layout.header_row if column is None else records.rows[position],
                    None if column is None else sheet.title(column),
                    f"{quoted(text)} is not a range of quantities. Write it like 100-499 or 500+.",
                )


def _with_breaks(sheet: Sheet, records: Records, column: int) -> Records:
    cells, prices = sheet.body.columns[column], sheet.readers[column].stored
    positions = [p for p, cell in enumerate(cells) for _ in sheet.breaks.get(cell) or (None,)]
    unfolded = records.taken(positions)
    low, high, price = unfolded.own("min_qty"), unfolded.own("max_qty"), unfolded.own("unit_price")
    breaks = (one for cell in cells for one in sheet.breaks.get(cell) or (None,))
    for position, one in enumerate(breaks):
        if one:
            (low[position], high[position]), price[position] = quantity_bounds(sheet, one[0]), prices[one[1]]
    return unfolded


def _complete_routes(sheet: Sheet, records: Records, known: Known) -> None:
    if "suppliers" in records.columns and not sheet.layout.own_format:
        lists = {cell: _stops(cell, known) for cell in set(records["suppliers"])}
        records.columns["suppliers"] = [lists[cell] for cell in records["suppliers"]]
    if "route" not in records.columns and "suppliers" in records.columns:
        pairs = zip(records["suppliers"], records["destination"], strict=True)
        records.columns["route"] = [" to ".join(filter(None, (a.replace(";", " + "), b))) for a, b in pairs]
    if "transit" in records.columns:
        low, high = records.own("min_days"), records.own("max_days")
        for position, text in enumerate(records.columns.pop("transit")):
            span = sheet.ranges.get(text)
            ends = (
                [sheet.ends.stored[end] for end in span[:2]]
                if span
                else ["", "" if is_no_offer(text) else text]
            )
            low[position], high[position] = low[position] or ends[0], high[position] or ends[1] or ends[0]


def _stops(cell: str, known: Known) -> str:
    """Carriers list a tour's stops with commas, plus signs or arrows, but a name may hold those too."""
    for separator in (
        ()
        if known.suppliers.find(cell)
        else (",", "+", "->", "→", ">", "/", "&", " and ", " und ", " - ", "|")
    ):
        stops = [stop.strip() for stop in cell.split(separator)]
        if len(stops) > 1 and all(map(known.suppliers.find, stops)):
            return join_list(stops)
    return cell
