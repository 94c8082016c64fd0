"""New, Open and Save."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from procure_gui import messages
from solver_core.event.problems import InputError
from solver_core.project.open import open_tables

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


class EventFiles(QObject):
    def __init__(self, workbench: "Workbench") -> None:
        super().__init__(workbench)
        self._workbench = workbench

    @property
    def folder(self) -> Path:
        """Where a file chooser should start."""
        path = self._workbench.document.path
        return path.parent if path else Path.home()

    def open(self, path: Path) -> bool:
        workbench = self._workbench
        try:
            reading = workbench.wait_for(f"Opening {path.name}…", lambda: open_tables(path))
        except (InputError, OSError) as error:
            messages.explain_failure(workbench.window, f"{path.name} could not be opened.", error)
            return False
        workbench.document.load(reading.tables, path)
        workbench.show_page("bids")
        return True
