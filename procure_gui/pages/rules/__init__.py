"""The Rules page, and the two commonest rules beside the Optimise button."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


def _build(workbench: "Workbench") -> QWidget:
    from procure_gui.pages.rules.page import RulesPage

    return RulesPage(workbench)


def install(workbench: "Workbench") -> None:
    from procure_gui.pages.rules.quick_boxes import QuickBoxes

    workbench.add_beside_optimise(QuickBoxes(workbench))


PAGE = PageSpec(
    title="Rules", icon="mdi6.scale-balance", order=40, help="rules", build=_build, tables=("rules",)
)
