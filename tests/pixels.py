"""Reads what was really drawn: some Qt releases draw empty plots while every item is in place."""

import numpy as np
from PySide6.QtGui import QColor, QImage


def colour_at(chart, x, y):
    """At a place given in the chart's own numbers."""
    image = chart.canvas.viewport().grab().toImage()
    return image.pixelColor(chart.canvas.mapFromScene(chart.to_pixel(x, y)) * image.devicePixelRatio()).name()


def count_pixels(source, colour):
    image = source if isinstance(source, QImage) else source.grab().toImage()
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return int((np.frombuffer(image.constBits(), np.uint32) == QColor(colour).rgb()).sum())
