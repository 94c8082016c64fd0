"""What a page declares, and the base of every view that redraws only when it can be seen."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


@dataclass(frozen=True, kw_only=True)
class PageSpec:
    title: str
    icon: str  # a qtawesome name
    order: int
    help: str  # the name of its page in the manual
    build: Callable[["Workbench"], QWidget]  # called on first use; it should do its own heavy imports
    tables: tuple[str, ...] = ()  # a jump to a cell of these goes to this page's `show_cell`, not to Bids


@dataclass(frozen=True)
class Panel:
    """A view that one part adds to the page of another."""

    title: str
    build: Callable[["Workbench"], QWidget]


class LiveView(QWidget):
    """Calls `refresh` when first shown, and after any watched signal as soon as it is visible."""

    def __init__(self, workbench: "Workbench") -> None:
        super().__init__()
        self.workbench, self.document = workbench, workbench.document
        self._outdated = True
        self._refresh_timer = QTimer(self, singleShot=True, interval=0)  # a burst of signals is one refresh
        self._refresh_timer.timeout.connect(self.catch_up)

    def watch(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._outdated = True
        self._refresh_timer.start()

    def catch_up(self) -> None:
        """Does now the refresh that is due, if one is."""
        if self._outdated and self.isVisible():
            self._outdated = False
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.catch_up()
