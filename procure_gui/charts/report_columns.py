"""How the columns of a report share the room."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

# Keeps a number or its heading from running into the next column's text. Qt would drop a bare space.
GAP = "\N{NO-BREAK SPACE}\N{ZERO WIDTH SPACE}"
_NARROWEST_TEXT = 150


class NumberSpacer(QStyledItemDelegate):
    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if option.displayAlignment & Qt.AlignmentFlag.AlignRight:
            option.text += GAP


def fitted(wanted: Mapping[int, int], texts: Collection[int], room: int) -> dict[int, int]:
    """Widths by column. The widest texts give way, so that long names do not push amounts out of sight."""
    widths = dict(wanted)
    for most in range(max(wanted.values(), default=0), _NARROWEST_TEXT, -2):
        if sum(widths.values()) <= room:
            break
        widths |= {column: min(wanted[column], most) for column in texts}
    return widths
