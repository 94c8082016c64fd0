import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.events import tables_of

_KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


class Keyboard:
    """Sends keys to wherever the focus is, as a real keyboard does."""

    def type(self, text):
        for letter in text:
            QTest.keyClick(self._target(), _KEYS.get(letter, letter))
            QApplication.processEvents()

    def press(self, *chords):
        for chord in chords:
            QTest.keySequence(self._target(), QKeySequence(chord))
            QApplication.processEvents()

    def _target(self):
        return QApplication.activePopupWidget() or QApplication.focusWidget()


@pytest.fixture
def keys():
    return Keyboard()


@pytest.fixture
def open_table(workbench, qtbot):
    def open_(table, **texts):
        workbench.document.load(tables_of(**texts))
        workbench.jump_to_cell(table)
        editor = workbench.page("bids").editor(table)
        qtbot.waitUntil(editor.view.hasFocus, timeout=30_000)
        return editor

    return open_
