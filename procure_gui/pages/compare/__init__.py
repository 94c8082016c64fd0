"""The Compare page."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


def _build(workbench: "Workbench") -> QWidget:
    from procure_gui.pages.compare.page import ComparePage

    return ComparePage(workbench)


PAGE = PageSpec(title="Compare", icon="mdi6.view-grid-outline", order=30, help="compare", build=_build)
