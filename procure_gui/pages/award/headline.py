"""The figures at the top of the Award page, and the banners that must be read before them."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from procure_gui import theme
from procure_gui.charts.heading import draw_text, text_width
from procure_gui.charts.style import Style
from procure_gui.text import label, tooltip
from solver_core.reports.headline import Figure


def _paint_card(widget: QWidget, painter: QPainter, fill: str, edge: str) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.colour(edge))
    painter.setBrush(theme.colour(fill))
    painter.drawRoundedRect(widget.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)


class Card(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figure = Figure("", "", "")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self.setToolTip(tooltip(f"{figure.label}: {figure.value}\n{figure.explanation or figure.detail}"))
        self.setAccessibleName(f"{figure.label}: {figure.value}. {figure.detail}")
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, round(self.fontMetrics().height() * 3.9) + 14)

    def paintEvent(self, event: QPaintEvent) -> None:
        look, figure = Style.of(self), self.figure
        box = self.rect().toRectF().adjusted(11, 7, -9, -7)
        line = box.height() / 3.9
        large = look.bold
        large.setPixelSize(round(look.font.pixelSize() * 1.75))
        while text_width(figure.value, large) > box.width() and large.pixelSize() > 9:
            large.setPixelSize(large.pixelSize() - 1)  # an amount is never cut short
        with QPainter(self) as painter:
            _paint_card(self, painter, "base", "line")
            painter.setPen(theme.colour("muted"))
            draw_text(painter, box.adjusted(0, 0, 0, line - box.height()), figure.label, look.font)
            draw_text(painter, box.adjusted(0, box.height() - line, 0, 0), figure.detail, look.small)
            painter.setPen(theme.colour(figure.tone))
            draw_text(painter, box.adjusted(0, line, 0, -line), figure.value, large)


class Banner(QWidget):
    """Hidden while it has nothing to say."""

    def __init__(self, fill: str) -> None:
        super().__init__()
        self._fill = fill
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(11, 4, 5, 4)
        self._row.addWidget(self.text, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def add_button(self, text: str, act: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.clicked.connect(lambda: act())
        self._row.addWidget(button)
        return button

    def say(self, text: str) -> None:
        self.text.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            _paint_card(self, painter, self._fill, "line")
