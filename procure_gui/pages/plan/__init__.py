"""The Plan page: selling prices and orders for the greatest profit, and a rehearsal of the auction."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec
from procure_gui.pages.plan.planner import Planner

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


def _build(workbench: "Workbench") -> QWidget:
    from procure_gui.pages.plan.page import PlanPage

    return PlanPage(workbench)


PAGE = PageSpec(
    title="Plan", icon="mdi6.factory", order=80, help="planning", build=_build, tables=("products", "recipes")
)


def install(workbench: "Workbench") -> None:
    planner = Planner(workbench)
    workbench.optimiser.planner = planner.plan
    workbench.report_sources.append(planner.frames)
