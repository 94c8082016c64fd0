from tests.events import tables_of


def test_optimise_gives_the_cheapest_award(workbench, settle):
    workbench.document.load(
        tables_of(items="item,quantity / bolt,10", prices="supplier,item,unit_price / A,bolt,2 / B,bolt,3")
    )
    workbench.optimiser.action.trigger()
    settle()
    assert workbench.document.award.result.award.total_cost == 20
    assert not workbench.window.grab().isNull()
