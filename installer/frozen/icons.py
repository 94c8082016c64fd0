"""Draws the icon in the formats that each system wants."""

from pathlib import Path

from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from solver_core.shipped import ICON


def write_icon(path: Path, size: int = 256) -> Path:
    """The ending of `path` chooses PNG, ICO or ICNS."""
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    path.parent.mkdir(parents=True, exist_ok=True)
    if not image.save(str(path)):
        raise OSError(f"Qt could not write {path}.")
    return path
