"""The pyqtgraph parts under every chart."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsWidget

# isort: split
import pyqtgraph as pg  # after PySide6, which it would otherwise have to guess

_SHORT_FORMS = ((1e12, "T"), (1e9, "bn"), (1e6, "M"), (1e3, "k"))


class Canvas(pg.GraphicsView):
    """Reports the mouse instead of panning and zooming, so a chart cannot be lost by a stray drag."""

    hovered = Signal(QPointF)
    pressed = Signal(QPointF)
    resized = Signal()

    def __init__(self) -> None:
        super().__init__(background=None)
        self.setAntialiasing(True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.hovered.emit(self.mapToScene(event.position().toPoint()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == event.button().LeftButton:
            self.pressed.emit(self.mapToScene(event.position().toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:
            self.resized.emit()


class Layer(QGraphicsWidget):
    """Lets a chart paint words and marks in pixels, above or below the plot."""

    painting = Signal(object)

    def __init__(self, depth: int) -> None:
        super().__init__()
        self.setZValue(depth)

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painting.emit(painter)


class NumberAxis(pg.AxisItem):
    """Round, well-spaced ticks such as 250k, never 2.5e+05."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.suffix = ""
        self.whole = False
        self.enableAutoSIPrefix(False)
        self.setStyle(tickLength=0, tickTextOffset=4, hideOverlappingLabels=False, tickAlpha=255)

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        room = 40 if self.orientation == "left" else 24 if self.whole and abs(high) < 100 else 62
        rough = abs(high - low) / max(size / room, 1.5)
        if not rough > 0:
            return []
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * 0.999)
        return [(max(step, 1) if self.whole else step, 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        largest = max(map(abs, values), default=0)
        unit, letter = next(
            (
                (unit, letter)
                for unit, letter in _SHORT_FORMS
                if largest >= 10 * unit or largest >= unit >= 1e6
            ),
            (1.0, ""),
        )
        if spacing < unit / 100:
            unit, letter = 1.0, ""
        places = max(0, -math.floor(math.log10(spacing / unit) + 1e-9))
        return [
            (f"{value / unit:,.{places}f}{letter}" if abs(value) > spacing / 2 else "0") + self.suffix
            for value in values
        ]

    def boundingRect(self) -> QRectF:
        # The first and last label may overhang the plot; pyqtgraph would drop them.
        return super().boundingRect().adjusted(-30, -8, 30, 8)
