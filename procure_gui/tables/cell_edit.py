"""The box in which a value is typed. It suits the column's kind, but never refuses a keystroke."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication, QDate, QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCalendarWidget, QCompleter, QLineEdit, QMenu, QWidget, QWidgetAction

from procure_gui import theme
from solver_core.event.names import join_list
from solver_core.event.schema.columns import NUMERIC_KINDS, Column, Kind

Key = Qt.Key

LEAVING_KEYS = (Key.Key_Return, Key.Key_Enter, Key.Key_Tab, Key.Key_Backtab)
_EARLIER_NAMES = re.compile(r".*(?<!\\);", re.DOTALL)
_LONGEST_TEXT = 10_000_000  # Qt's own limit would cut a long list of names short


class CellEdit(QLineEdit):
    picked = Signal()  # a value was chosen from the list or the calendar

    def __init__(self, column: Column, names: Sequence[str] = (), parent: QWidget | None = None) -> None:
        super().__init__(parent, maxLength=_LONGEST_TEXT)
        self._column = column
        self._choices = ("yes", "no") if column.kind is Kind.YES_NO else column.choices
        self._completer = QCompleter(list(self._choices or names), self)
        self._completer.setWidget(self)
        self._completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self._completer.activated.connect(self._pick)
        self.setPlaceholderText("year-month-day" if column.kind is Kind.DATE else column.default)
        if column.kind in NUMERIC_KINDS:
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
        if self._choices or names:
            self.textEdited.connect(self._suggest)
        if self._choices or names or column.kind is Kind.DATE:
            icon = theme.icon("mdi6.calendar" if column.kind is Kind.DATE else "mdi6.menu-down")
            action = self.addAction(icon, QLineEdit.ActionPosition.TrailingPosition)
            action.setToolTip("Choose (Alt+Down)")
            action.triggered.connect(self.drop_down)

    def value(self) -> str:
        """The first letters of a fixed choice are enough. A name is never completed unasked."""
        text = self.text().strip()
        fitting = [choice for choice in self._choices if text and choice.startswith(text.casefold())]
        return fitting[0] if len(fitting) == 1 else text

    def drop_down(self) -> None:
        if self._column.kind is Kind.DATE:
            self._show_calendar()
        else:
            self._offer("")

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
                self.drop_down()
                return True
            if event.key() in LEAVING_KEYS and (popup := self._completer.popup()) and popup.isVisible():
                if popup.selectionModel().hasSelection():
                    self._take(popup.currentIndex().data())
                popup.hide()
                # The list passed this key straight here. Sent again, it also reaches the grid.
                QCoreApplication.sendEvent(self, event)
                event.accept()
                return True
        return super().event(event)

    def _earlier_names(self) -> str:
        match = _EARLIER_NAMES.match(self.text()) if self._column.kind is Kind.LIST else None
        return match[0] if match else ""

    def _suggest(self, text: str) -> None:
        self._offer(text.removeprefix(self._earlier_names()).strip())

    def _offer(self, start: str) -> None:
        self._completer.setCompletionPrefix(start)
        area = self.rect()
        area.setWidth(max(area.width(), 220))
        if popup := self._completer.popup():
            popup.setStyleSheet(f"QListView {{ border: 1px solid {theme.colour('muted').name()} }}")
        self._completer.complete(area)

    def _take(self, name: str) -> None:
        self.setText(self._earlier_names() + join_list([name]) if self._column.kind is Kind.LIST else name)
        self.setModified(True)

    def _pick(self, name: str) -> None:
        self._take(name)
        if self._column.kind is not Kind.LIST:
            self.picked.emit()

    def _show_calendar(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar, holder = QCalendarWidget(), QWidgetAction(menu)
        calendar.setSelectedDate(QDate.fromString(self.text().strip(), Qt.DateFormat.ISODate))
        for signal in (calendar.clicked, calendar.activated):
            signal.connect(menu.close)
            signal.connect(self._pick_date)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.setFocus()

    def _pick_date(self, day: QDate) -> None:
        self._pick(day.toString(Qt.DateFormat.ISODate))
