"""The Bids page: every table that describes the event, and its settings."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


def _build(workbench: "Workbench") -> QWidget:
    from procure_gui.pages.bids.page import BidsPage

    return BidsPage(workbench)


PAGE = PageSpec(title="Bids", icon="mdi6.table-edit", order=20, help="editing", build=_build)
