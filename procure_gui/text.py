"""Labels and tooltips that show users' text as it is. Left alone, Qt would read it as HTML."""

from collections.abc import Callable
from html import escape
from typing import Literal

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QVBoxLayout, QWidget

Style = Literal["body", "muted", "strong", "heading", "title"]
_SCALES = {"heading": 1.2, "title": 1.8}


def label(text: str = "", style: Style = "body", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if style == "muted":
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    elif style != "body":
        font = widget.font()
        font.setPointSizeF(font.pointSizeF() * _SCALES.get(style, 1))
        font.setWeight(QFont.Weight.DemiBold)
        widget.setFont(font)
    return widget


def tooltip(text: str) -> str:
    return f'<p style="white-space: pre-wrap">{escape(text)}</p>' if text else ""


def caption(text: str) -> str:
    """For menus, buttons and tabs, where `&` would mark a shortcut key."""
    return text.replace("&", "&&")


class OneLine(QLabel):
    """Ends in an ellipsis where it has too little room, rather than widening the window."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment() | Qt.TextFlag.TextSingleLine, shown)


class EmptyState(QWidget):
    """Fills a page that has nothing to show, and says what to do next."""

    def __init__(self, title: str = "", advice: str = "") -> None:
        super().__init__()
        self.title, self.advice = label(title, "heading", wrap=True), label(advice, "muted", wrap=True)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(48, 16, 48, 16)
        self._column.setSpacing(10)
        self._column.addStretch()
        for line in (self.title, self.advice):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            self._column.addWidget(line)
        self._column.addStretch()

    def say(self, title: str, advice: str) -> None:
        self.title.setText(title)
        self.advice.setText(advice)

    def add_button(self, text: str, act: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        button.clicked.connect(lambda: act())
        self._column.insertWidget(self._column.count() - 1, button, alignment=Qt.AlignmentFlag.AlignHCenter)
        return button
