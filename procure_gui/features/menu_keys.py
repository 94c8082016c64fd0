"""Keeps the File menu's keys working while a text box has the focus."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QComboBox, QLineEdit, QWidget

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench


class _FileKeysFirst(QObject):
    """Under X11 a text box claims keys of its own, such as Ctrl+E for the end of the line."""

    def __init__(self, workbench: "Workbench") -> None:
        super().__init__(workbench.window)
        self._window = workbench.window

    def follow(self, left: QWidget | None, entered: QWidget | None) -> None:
        # A filter on the whole application would call Python for every event.
        if isinstance(entered, QLineEdit | QAbstractSpinBox | QComboBox) and entered.window() is self._window:
            entered.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence(event.keyCombination())
            return any(keys in action.shortcuts() for action in self._window.menus["File"].actions())
        return False


def install(workbench: "Workbench") -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.focusChanged.connect(_FileKeysFirst(workbench).follow)
