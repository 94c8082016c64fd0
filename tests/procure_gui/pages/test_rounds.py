import pytest

from procure_gui.pages.rounds.terms_dialog import TermsDialog
from solver_core.event.rounds import all_rounds, current_round
from solver_core.project.open import open_tables
from solver_core.project.save import save_tables
from solver_core.shipped import FIRST_SAMPLE
from tests.bid_sheets import fill_in, line_of, rows_of
from tests.events import tables_of

OPENING = tables_of(
    settings="setting,value / name,Gravel / currency,EUR / truck_capacity,25",
    items="item,quantity / Gravel,50",
    prices="supplier,item,unit_price / Pit,Gravel,20 / Dune,Gravel,22",
)


@pytest.fixture
def officer(workbench, settle, user, tmp_path):
    class Officer:
        def start(self, tables):
            workbench.document.load(tables)
            workbench.show_page("rounds")
            self.page = workbench.page("rounds")
            settle()
            return self.page

        def ask_for_round(self, side=None, disclosure=None, **texts):
            self.page.open_button.click()
            settle()
            dialog = next(one for one in workbench.window.findChildren(TermsDialog) if one.isVisible())
            for box, choice in ((dialog.side, side), (dialog.disclosure, disclosure)):
                box.setCurrentIndex(box.findData(choice) if choice else box.currentIndex())
            for name, text in texts.items():
                getattr(dialog, name).setText(text)
            return dialog

        def open_round(self, **terms):
            self.ask_for_round(**terms).accept()
            settle()

        def write_sheets(self):
            user.answers.append(tmp_path)
            self.page.write_button.click()
            settle()
            prefix = f"Round {current_round(workbench.document.tables).number} - "
            return {path.stem.removeprefix(prefix): path for path in tmp_path.glob(f"{prefix}*")}

        def drop(self, *paths):
            workbench.take_files(paths)
            settle()

        def close_round(self, confirm=False):
            user.answers += ["Close the round"] * confirm
            self.page.close_button.click()
            settle()
            assert not user.answers and current_round(workbench.document.tables) is None

        def sees(self, tab, view, *columns):
            self.page.tabs.setCurrentWidget(tab)
            settle()
            records = map(view.record, range(view.model().rowCount()))
            return [tuple(record[column] for column in columns) for record in records]

    return Officer()


def route(name, supplier, cost):
    return "new", {"Route": name, "Collects from": supplier, "New cost per truck": cost}


def test_three_rounds_through_real_files(workbench, officer, user, settle, tmp_path):
    page = officer.start(OPENING)
    officer.open_round(side="carriers", invited="Ox; Mule")
    sheets = officer.write_sheets()
    officer.drop(
        fill_in(sheets["Ox"], route("From Pit", "Pit", 100), route("From Dune", "Dune", 90)),
        fill_in(sheets["Mule"], route("Pit run", "Pit", 110)),
    )
    officer.close_round()

    officer.open_round(disclosure="targets", min_decrement="2%")
    assert page.title.text() == "Round 3 is open: sellers bid"
    stale, sheets = sheets["Ox"], officer.write_sheets()
    assert line_of(sheets["Dune"], "P1")["Target price"] == 20.39
    before = workbench.document.tables
    officer.drop(stale)
    assert "Round 2 - Ox.xlsx is Ox's sheet for round 2, but round 3 is open" in user.seen[-1]
    assert workbench.document.tables is before
    officer.drop(
        *(
            fill_in(sheets[name], ("P1", {"New unit price": price}))
            for name, price in (("Dune", 19), ("Pit", 19.9))
        )
    )
    assert officer.sees(page.replies, page.replies.changes, "bidder", "verdict") == [
        ("Pit", "Misses the minimum decrement"),
        ("Dune", "Better"),
    ]
    officer.close_round(confirm=True)
    assert "Pit: Misses the minimum decrement" in user.seen[-1]

    officer.open_round()
    sheets = officer.write_sheets()
    officer.drop(fill_in(sheets["Ox"], ("R2", {"New cost per truck": 95})), sheets["Mule"])
    assert officer.sees(page.replies, page.replies.bidders, "bidder", "reply", "flags") == [
        ("Ox", "New bid", "Got worse"),
        ("Mule", "No change", ""),
    ]
    page.replies.bidders.selectRow(0)
    page.replies.reject.click()
    officer.drop(fill_in(sheets["Ox"], ("R2", {"New cost per truck": 80})))
    officer.close_round()

    assert officer.sees(
        page.history, page.history.table, "remark", "goods", "freight", "saving", "suppliers"
    ) == [
        ("goods only", 1000, None, None, "Pit"),
        ("", 1000, 200, 0, "Pit"),
        ("", 950, 180, 70, "Dune"),
        ("", 950, 160, 90, "Dune"),
    ]
    save_tables(workbench.document.tables, tmp_path / "gravel.procure", "save")
    saved = open_tables(tmp_path / "gravel.procure").tables
    assert all_rounds(saved) == all_rounds(workbench.document.tables)
    assert saved["routes"].equals(workbench.document.tables["routes"])
    while workbench.document.undo_stack.canUndo():
        workbench.document.undo_stack.undo()
    settle()
    assert workbench.document.tables.keys() == OPENING.keys()
    assert page.title.text() == "The opening bids are in"


def test_a_round_with_no_new_bid_ends_the_auction(officer):
    page = officer.start(OPENING)
    officer.open_round()
    officer.close_round(confirm=True)
    assert (page.title.text(), page.advice.text()) == (
        "The auction has ended",
        "Neither side has made a new bid.",
    )


def test_sheets_still_fit_a_round_that_was_undone_and_opened_again(workbench, officer, settle):
    officer.start(OPENING)
    officer.open_round()
    sheets = officer.write_sheets()
    workbench.document.undo_stack.undo()
    settle()
    officer.open_round()
    officer.drop(sheets["Pit"])
    assert len(workbench.document.tables["prices"]) == 3


def test_terms_that_cannot_work_keep_the_dialog_open(workbench, officer):
    officer.start(OPENING)
    dialog = officer.ask_for_round(side="carriers", min_decrement="lots")
    dialog.accept()
    assert "Minimum decrement" in dialog.fault.text()
    dialog.min_decrement.clear()
    dialog.accept()
    assert "No carrier has bid yet" in dialog.fault.text()
    assert "rounds" not in workbench.document.tables


def test_a_bid_can_be_typed_into_the_open_round(workbench, officer):
    page = officer.start(OPENING)
    officer.open_round()
    page.replies.bidders.selectRow(1)
    page.replies.type_in.click()
    assert workbench.current_page == "bids"
    assert workbench.document.tables["prices"].iloc[-1].tolist() == ["Dune", "Gravel", "22", "2"]


def test_the_history_is_exported_even_if_the_page_was_never_shown(workbench, settle):
    workbench.document.load(open_tables(FIRST_SAMPLE.parent / "three-rounds").tables)
    frames = {name: frame for source in workbench.report_sources for name, frame in source().items()}
    assert frames["rounds_history"]["landed_cost"].tolist() == [108346, 116766, 112122]


def test_feedback_is_worked_out_on_request(officer):
    page = officer.start(OPENING)
    assert officer.sees(page.feedback, page.feedback.table) == []
    page.feedback.start.click()
    assert officer.sees(page.feedback, page.feedback.table, "supplier", "target_price") == [
        ("Pit", None),
        ("Dune", 20),
    ]


def test_a_plan_states_the_gain_flags_a_miss_and_lowers_the_gain(officer):
    page = officer.start(
        tables_of(
            items="item,holding_cost / Flour,0.1",
            products="product,market_size,market_price,sensitivity / Bread,1000,20,0.3",
            recipes="product,item,units / Bread,Flour,1",
            suppliers="supplier,order_cost / Mill,20",
            prices="supplier,item,unit_price / Mill,Flour,10",
        )
    )
    officer.open_round()
    assert "must raise your profit by 10%, to " in page.advice.text()
    sheet = officer.write_sheets()["Mill"]
    assert ["Required gain", "A new bid must raise our profit by 10%."] in [row[:2] for row in rows_of(sheet)]
    officer.drop(fill_in(sheet, ("P1", {"New unit price": 9.9})))
    assert officer.sees(page.replies, page.replies.bidders, "flags") == [("Misses the required gain",)]
    officer.close_round(confirm=True)
    assert officer.ask_for_round().required_gain.text() == "5.5"
