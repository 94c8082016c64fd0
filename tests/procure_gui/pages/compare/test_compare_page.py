from PySide6.QtCore import Qt

from procure_gui.pages.compare.grid import shade
from solver_core.event.tables import with_rows
from tests.events import tables_of
from tests.pixels import count_pixels

BIDS = {
    "items": "item,quantity / Bolt,100 / Nut,10 / Washer,5",
    "prices": "supplier,item,min_qty,unit_price / A,Bolt,0,10 / B,Bolt,0,11 / C,Bolt,500,9 / "
    "A,Nut,0,1 / B,Nut,0,10 / C,Nut,0,1.2 / A,Washer,0,2",
}


def open_page(workbench, settle):
    workbench.document.load(tables_of(**BIDS))
    workbench.show_page("compare")
    settle()
    return workbench.page("compare")


def texts(grid):
    return [[grid.index(row, column).data() for column in range(1, 6)] for row in range(grid.rowCount())]


def test_the_grid_shades_flags_sorts_and_filters(workbench, settle):
    page = open_page(workbench, settle)
    assert texts(page.grid) == [
        ["", "10.00", "10.00", "11.00", "(9.00)"],
        ["Outlier", "1.00", "1.00", "10.00", "1.20"],
        ["Single bid", "2.00", "2.00", "", ""],
    ]
    assert count_pixels(page.view, shade(0)) > 2 * count_pixels(page.view, shade(10)) > 0
    page.only_flagged.setChecked(True)
    page.measure.setCurrentIndex(2)
    page.view.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert [row[2:] for row in texts(page.grid)] == [["best", "", ""], ["best", "+900.0%", "+20.0%"]]


def test_a_price_leads_to_its_row(workbench, settle):
    page = open_page(workbench, settle)
    jumps = []
    workbench.jump_to_cell = lambda *place: jumps.append(place)
    page.view.activated.emit(page.grid.index(1, 4))
    assert jumps == [("prices", 6, "unit_price")]


def test_old_prices_are_not_shown_while_the_tables_have_errors(workbench, settle):
    page, document = open_page(workbench, settle), workbench.document
    document.edit("add", with_rows(document.tables, "items", [{"item": "Pin", "quantity": "many"}]))
    settle()
    assert not page.view.isVisible()
    document.undo_stack.undo()
    settle()
    assert page.view.isVisible()


def test_a_large_event_is_compared_in_full(workbench, settle):
    items = "item,quantity" + "".join(f" / I{n},1" for n in range(130))
    prices = "supplier,item,unit_price" + "".join(f" / A,I{n},{n + 1}" for n in range(130))
    workbench.document.load(tables_of(items=items, prices=prices))
    workbench.show_page("compare")
    settle()
    assert [row.best for row in workbench.page("compare").grid.rows] == list(range(1, 131))
