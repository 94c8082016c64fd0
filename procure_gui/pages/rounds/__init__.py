"""The Rounds page: runs an auction and shows its history."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd
from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec
from solver_core.event.rounds import all_rounds, declared_rounds

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench

_BEFORE_EVENTS_AND_IMPORTS = 10
_SMALL_FILE_BYTES = 300_000


def _build(workbench: "Workbench") -> QWidget:
    from procure_gui.pages.rounds.page import RoundsPage

    return RoundsPage(workbench)


PAGE = PageSpec(title="Rounds", icon="mdi6.gavel", order=70, help="rounds", build=_build)


def install(workbench: "Workbench") -> None:
    workbench.add_drop_handler(_BEFORE_EVENTS_AND_IMPORTS, partial(_take_bid_sheets, workbench))
    workbench.report_sources.append(partial(_reports, workbench))


def _take_bid_sheets(workbench: "Workbench", paths: list[Path]) -> list[Path]:
    from solver_core.auction.sheets.reading import is_bid_sheet

    # Outside an auction, a large price list is not worth reading twice.
    in_auction = bool(declared_rounds(workbench.document.tables))
    files = [p for p in paths if p.is_file() and (in_auction or p.stat().st_size < _SMALL_FILE_BYTES)]
    sheets = workbench.wait_for("Reading…", lambda: list(filter(is_bid_sheet, files))) if files else []
    if sheets:
        workbench.page("rounds").steps.take_replies(sheets)
    return [path for path in paths if path not in sheets]


def _reports(workbench: "Workbench") -> dict[str, pd.DataFrame]:
    if len(all_rounds(workbench.document.tables)) < 2 and not workbench.window.findChild(QWidget, "rounds"):
        return {}
    return workbench.page("rounds").results.reports()
