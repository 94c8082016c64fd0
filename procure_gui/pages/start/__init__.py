"""The Start page."""

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec
from procure_gui.workbench import Workbench


def _build(workbench: Workbench) -> QWidget:
    from procure_gui.pages.start.page import StartPage

    return StartPage(workbench)


PAGE = PageSpec(title="Start", icon="mdi6.home-outline", order=10, help="window", build=_build)
