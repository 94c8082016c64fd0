"""The Award page, and Export."""

import importlib
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from procure_gui.page import PageSpec

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


def _build(workbench: "Workbench") -> QWidget:
    from procure_gui.pages.award.page import AwardPage

    return AwardPage(workbench)


PAGE = PageSpec(title="Award", icon="mdi6.trophy-outline", order=50, help="award", build=_build)


def install(workbench: "Workbench") -> None:
    def export() -> None:
        from procure_gui.pages.award.export_dialog import ask_to_export

        ask_to_export(workbench)

    def prepare() -> None:
        # Loading the chart library and making the charts can be felt, so it is done while the first search
        # runs.
        workbench.jobs.changed.disconnect(prepare)
        load = partial(importlib.import_module, f"{__name__}.overview")
        workbench.background.run(load, lambda _: workbench.page("award").overview)

    action = workbench.add_action("File", "&Export…", export, "Ctrl+E", "mdi6.export-variant", toolbar=True)
    action.setObjectName("export")
    workbench.jobs.changed.connect(prepare)
