"""Opens a box over a cell, and hands what was typed to the model."""

from typing import TYPE_CHECKING

from PySide6.QtCore import (
    QEvent,
    QObject,
    Qt,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QWidget,
)

from procure_gui.tables.cell_edit import ARROWS, LEAVING_KEYS, CellEdit
from procure_gui.tables.model import Index
from procure_gui.tables.renaming import suggestions
from solver_core.event.schema.columns import Kind

if TYPE_CHECKING:
    from procure_gui.tables.view import TableView


class CellDelegate(QStyledItemDelegate):
    def __init__(self, view: "TableView") -> None:
        super().__init__(view)
        self._view = view
        self._opened_with: str | None = None

    def createEditor(self, parent: QWidget, option: object, index: Index) -> QWidget | None:  # type: ignore[override]
        model = self._view.table_model
        position, column = model.position(index.row()), model.column_at(index)
        if position < len(model.sheet) and (locked := model.standing.why_locked(position)):
            self._view.refused.emit(locked)
            return None
        names = (
            suggestions(model.tables, model.table.name, column)
            if column.kind in (Kind.NAME, Kind.LIST)
            else []
        )
        box = self._view.cell_edit = CellEdit(column, names, parent)
        box.picked.connect(self._view.finish_typing)
        self._opened_with = None
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again on every repaint of the model, which would wipe what is being typed.
        if isinstance(editor, CellEdit) and self._opened_with is None:
            editor.setText(index.data(Qt.ItemDataRole.EditRole))
            self._opened_with = editor.value()

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        if isinstance(editor, CellEdit) and editor.value() != self._opened_with:
            self._opened_with = editor.value()
            self._view.table_model.setData(index, editor.value())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if isinstance(watched, CellEdit) and watched.steer_list(event):
                return True
            if event.key() in (*ARROWS, *LEAVING_KEYS):
                self._view.finish_typing()
                self._view.move_on(event)
                return True
        return super().eventFilter(watched, event)
