"""The Scenarios page, and the views that explain an award or a conflict on the Award page."""

import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec, Panel
from procure_gui.pages.scenarios.cluster import CLUSTER
from procure_gui.pages.scenarios.studies import Studies

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


def _lazy(module: str, view: str) -> Callable[["Workbench"], QWidget]:
    return lambda workbench: getattr(importlib.import_module(f"{__name__}.{module}"), view)(workbench)


PAGE = PageSpec(
    title="Scenarios",
    icon="mdi6.source-branch",
    order=60,
    help="scenarios",
    build=_lazy("page", "ScenariosPage"),
)


def install(workbench: "Workbench") -> None:
    workbench.preferences.add(CLUSTER)
    studies = Studies(workbench)
    workbench.report_sources += [
        studies.comparer.frames,
        studies.explainer.frames,
        studies.hand_made.frames,
        studies.conflict_frames,
    ]
    workbench.award_tabs += [
        Panel("Why", _lazy("why", "WhyView")),
        Panel("Trade-offs", _lazy("trade_offs", "TradeOffsView")),
        Panel("By hand", _lazy("by_hand", "ByHandView")),
    ]
    workbench.infeasible_panels.append(Panel("Conflict", _lazy("conflict", "ConflictPanel")))

    def solve_all() -> None:
        workbench.show_page("scenarios")
        studies.comparer.start()

    workbench.add_action("Event", "Solve &all scenarios", solve_all, "F6")
    pricing = workbench.add_action("Event", "&Price the rules", studies.explainer.bring_up_to_date)
    pricing.setObjectName("price_rules")
    pricing.setToolTip("Work out what each rule costs, and explain the award")
