import threading
from dataclasses import replace
from decimal import Decimal

from solver_core.analysis.explain import explain
from solver_core.analysis.explanation_frames import UNANSWERED, explanation_frames
from solver_core.event.check import check_tables
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.solver_core.analysis.workloads import QUIETLY, fasteners

RULES = "rule,measure,per,suppliers,min,max"
ONE = fasteners(rules=f"{RULES} / One,supplier_count,,,,1 / Budget,spend,,,,900")


def explained(tables, **base_changes):
    event = check_tables(tables).require_event()
    return explain(event, replace(solve(event), **base_changes), Options(), **QUIETLY)


def test_a_rule_costs_the_optimum_less_the_optimum_without_it():
    found = explained(ONE)
    assert (found.rule_cost("One").exact, found.rule_cost("Budget").exact) == (191 - 172, 0)
    assert found.settled


def test_rows_with_one_name_are_one_rule():
    found = explained(fasteners(rules=f"{RULES} / Keep,quantity,,Cedar,1 / keep,quantity,,Cedar,2"))
    assert {name: found.rule_cost(name).exact for name in found.without_rule} == {"Keep": 7}


def test_losing_a_winner_costs_the_best_award_without_it():
    found = explained(fasteners(rules=f"{RULES} / Keep,quantity,,Alder,1"))
    assert found.without_winner["Birch"].extra.exact == 191 - 172
    assert found.without_winner["Alder"].status == "infeasible"
    assert 'Rule "Keep"' in found.without_winner["Alder"].note


def test_adopting_a_point_gives_the_cost_on_the_curve():
    for tables in (ONE, fasteners()):
        found = explained(tables)
        assert [found.points["supplier_count", count].cost.exact for count in (1, 2)] == [191, 172]
        for curve in found.curves:
            value = min(value for name, value in found.points if name == curve.name)
            adopted = check_tables(curve.adopt(value).apply(tables, None)).require_event()
            assert solve(adopted).award.total_cost == found.points[curve.name, value].cost.exact
    assert found.points["share_cap", 40].cost.exact == 187


def test_figures_of_an_unproven_award_are_ranges_also_in_the_reports():
    found = explained(ONE, status="feasible", bound=185.0)
    assert not found.settled
    rules = explanation_frames(found)["rule_costs"].set_index("rule")
    assert rules.loc["One", ["cost", "cost_low", "cost_high"]].tolist() == [None, 13, 19]
    assert rules.loc["Budget", "cost"] == 0  # without it, no award is cheaper than this one


def test_a_rule_that_leaves_gaps_says_that_costs_do_not_compare():
    found = explained(
        fasteners(rules=f"{RULES} / Few,quantity,,,,10", settings="setting,value / allow_gaps,yes")
    )
    assert found.rule_cost("Few").exact == 71 - 172
    assert "less of your need unawarded" in found.without_rule["Few"].note


def test_answers_arrive_one_by_one_and_stop_keeps_them():
    event, stop, seen = check_tables(ONE).event, threading.Event(), []

    def stop_after_a_rule(so_far):
        seen.append(so_far)
        if so_far.without_rule["One"]:
            stop.set()

    found = explain(event, solve(event), Options(), progress=stop_after_a_rule, stop=stop)
    assert seen[0].without_rule["One"] is None
    assert found.rule_cost("One").exact == Decimal(19)
    assert found.waiting == 0


def test_a_question_that_stop_came_before_is_reported_as_unanswered():
    event, stop = check_tables(ONE).event, threading.Event()
    stop.set()
    frames = explanation_frames(explain(event, solve(event), Options(), progress=lambda _: None, stop=stop))
    assert frames["losers"]["reason"].tolist() == [UNANSWERED] * 2
    assert frames["rule_costs"]["cost"].tolist() == [None] * 2
