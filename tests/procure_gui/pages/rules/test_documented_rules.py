"""The manual's examples read and solve as it says."""

from decimal import Decimal

from procure_gui.pages.rules.rule_rows import with_rule
from solver_core.event.check import check_tables
from solver_core.event.tables import make_table
from solver_core.optimize.solve import solve
from solver_core.shipped import MANUAL
from tests.events import tables_of


def test_each_example_has_its_sentence_award_and_cost(workbench):
    lines = (MANUAL / "rules.md").read_text(encoding="utf-8").splitlines()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("|")]
    (_, *items), _, *bids = [row for row in rows if len(row) == 3]
    prices = [[name, item, price] for name, *own in bids for item, price in zip(items, own, strict=True)]
    tables = base = tables_of(
        items="item,quantity / Bolt,100 / Nut,100",
        suppliers="supplier,tags / Cato,local",
        settings="setting,value / currency,EUR",
    ) | {"prices": make_table(["supplier", "item", "unit_price"], prices)}
    examples = [row for row in rows if len(row) == 5][2:]
    assert len(examples) >= 10
    for aim, sentence, cells, award_lines, cost in examples:
        record = dict(cell.split("=") for cell in cells.strip("`").split())
        tables = with_rule(tables if aim.startswith("and ") else base, aim, record)
        workbench.document.load(tables)
        workbench.show_page("rules")
        page = workbench.page("rules").sentences
        page.catch_up()
        award = solve(check_tables(tables).require_event()).award
        assert page.cards[-1].line.text() == sentence
        assert sorted(f"{line.supplier} {line.quantity:f} {line.item}" for line in award.lines) == sorted(
            award_lines.split(", ")
        )
        assert award.total_cost == Decimal(cost.replace(",", ""))
