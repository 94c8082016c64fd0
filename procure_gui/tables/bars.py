"""The strips under the grid: a notice about the last command, and Find."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QToolButton, QWidget

from procure_gui import theme
from procure_gui.tables.arrangement import matches
from procure_gui.tables.view import TableView
from procure_gui.text import label


def icon_button(icon: str, tip: str, act: Callable[[], object]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.setIcon(theme.icon(icon))
    button.clicked.connect(lambda: act())
    return button


class NoticeBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._tone = "good"
        self.hide()
        self.text, self.button = label(wrap=True), QPushButton()
        self._act: Callable[[], object] = self.hide
        self.button.clicked.connect(self._take_offer)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 3, 3, 3)
        row.addWidget(self.text, 1)
        row.addWidget(self.button)
        row.addWidget(icon_button("mdi6.close", "Close", self.hide))

    def say(
        self, text: str, offer: str = "", act: Callable[[], object] | None = None, tone: str = "good"
    ) -> None:
        """`offer` is a button's text, with `&` before its Alt key."""
        self.text.setText(text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        self._act = act or self.hide
        self._tone = tone
        self.update()
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(f"{self._tone}_fill"))

    def _take_offer(self) -> None:
        self._act()


class FindBar(QWidget):
    def __init__(self, view: TableView) -> None:
        super().__init__(visible=False)
        self._view = view
        self.box = QLineEdit(placeholderText="Find")
        self.box.setMaximumWidth(260)
        self.count = label(style="muted")
        self.box.textEdited.connect(self._find_from_here)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.box)
        row.addWidget(icon_button("mdi6.chevron-up", "Previous (Shift+F3)", lambda: self.step(-1)))
        row.addWidget(icon_button("mdi6.chevron-down", "Next (F3)", lambda: self.step(1)))
        row.addWidget(self.count, 1)
        row.addWidget(icon_button("mdi6.close", "Close (Esc)", self._leave))

    def open(self) -> None:
        self.show()
        self.box.setFocus()
        self.box.selectAll()

    def step(self, direction: int) -> None:
        """Goes to the next match, or the previous one. With 0, the current cell may be it."""
        view, model, text = self._view, self._view.table_model, self.box.text().strip()
        if not text:
            self.count.clear()
            self.open()
            return
        self.show()
        columns, (row, column) = view.shown_columns(), view.current_cell()
        found = matches(model.sheet, model.order, columns, text, model.notation.decimal)
        if not len(found):
            self.count.setText(
                "Not found among the filtered rows" if model.arrangement.filters else "Not found"
            )
            return
        here = row * len(columns) + (columns.index(column) if column in columns else 0)
        place = (int(np.searchsorted(found, here + (direction > 0))) - (direction < 0)) % len(found)
        row, section = divmod(int(found[place]), len(columns))
        view.select(row, columns[section])
        self.count.setText(f"{place + 1:,} of {len(found):,}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._leave()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        else:
            super().keyPressEvent(event)

    def _find_from_here(self, text: str) -> None:
        if text.strip():
            self.step(0)
        else:
            self.count.clear()

    def _leave(self) -> None:
        self._view.setFocus()
        self.hide()
