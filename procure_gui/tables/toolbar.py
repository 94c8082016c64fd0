"""An editor's buttons, its filter box, and the menus that list its commands."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QToolBar, QToolButton, QWidget

from procure_gui import theme
from procure_gui.tables.arrangement import Arrangement

if TYPE_CHECKING:
    from procure_gui.tables.editor import TableEditor

_OURS = "table_command"


class EditorToolbar(QWidget):
    def __init__(self, editor: "TableEditor") -> None:
        super().__init__()
        self._editor, view, commands, columns = editor, editor.view, editor.commands, editor.columns
        self.filter_box = QLineEdit(placeholderText="Filter rows", clearButtonEnabled=True)
        self.filter_box.setFixedWidth(170)
        self.filter_box.addAction(
            theme.icon("mdi6.filter-outline", "muted"), QLineEdit.ActionPosition.LeadingPosition
        )
        self.filter_box.textChanged.connect(self._filter)
        add = commands.action
        self.problems_only = add("Only rows with problems", self._toggle_problems, "Ctrl+Shift+E")
        self.problems_only.setCheckable(True)
        self.show_all = add("Show all rows", editor.show_all_rows, "Ctrl+Shift+A", "filter-off-outline")
        looking = [
            add("&Find…", editor.find_bar.open, "Ctrl+F", "magnify"),
            add(
                "Sort by this column", lambda: columns.sort_next_way(view.current_cell()[1]), "Ctrl+T", "sort"
            ),
            add("Filter by &values…", lambda: columns.pick_values(view.current_cell()[1]), "Ctrl+Shift+L"),
            add("Filter by words", self.filter_box.setFocus, "Ctrl+L", "filter-outline"),
            self.problems_only,
            self.show_all,
            columns.chooser.menuAction(),
        ]
        add("Find next", lambda: editor.find_bar.step(1), "F3")
        add("Find previous", lambda: editor.find_bar.step(-1), "Shift+F3")
        self._listed: list[QAction] = []
        for group in (*commands.groups, looking):
            gap = QAction(self)
            gap.setSeparator(True)
            self._listed += [gap, *group]
        for action in self._listed:
            action.setProperty(_OURS, True)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._buttons(), 1)
        row.addWidget(self.filter_box)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(self._show_cell_menu)
        view.focused.connect(self.join_edit_menu)

    def show_arrangement(self, arrangement: Arrangement) -> None:
        self.problems_only.setChecked(arrangement.problems_only)
        self.show_all.setEnabled(arrangement.filters)
        if self.filter_box.text() != arrangement.words:
            self.filter_box.setText(arrangement.words)

    def join_edit_menu(self) -> None:
        """The window's Edit menu lists the commands of the table that was last shown or clicked."""
        menu = self._editor.workbench.window.menus["Edit"]
        if self._listed[0] not in menu.actions():
            for action in menu.actions():
                if action.property(_OURS):
                    menu.removeAction(action)
            menu.addActions(self._listed)

    def leave_edit_menu(self) -> None:
        for action in self._listed:
            for menu in action.associatedObjects():
                if isinstance(menu, QMenu):
                    menu.removeAction(action)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.filter_box.clear()
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down):
            self._editor.view.setFocus()
        else:
            super().keyPressEvent(event)

    def _buttons(self) -> QToolBar:
        commands = self._editor.commands
        bar = QToolBar(iconSize=QSize(18, 18), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for action in (commands.duplicate, commands.delete, commands.bring_back):
            action.setPriority(QAction.Priority.LowPriority)  # no text beside the icon
        bar.addActions(
            [commands.add_row, commands.duplicate, commands.delete, commands.set_aside, commands.bring_back]
        )
        if self._editor.model.table.bidder:
            bar.addAction(commands.change_prices)
        chooser = self._editor.columns.chooser.menuAction()
        chooser.setIcon(theme.icon("mdi6.table-column-plus-after"))
        chooser.setToolTip("Show more of this table's optional columns")
        bar.addAction(chooser)
        if isinstance(button := bar.widgetForAction(chooser), QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return bar

    def _filter(self, words: str) -> None:
        if words != self._editor.model.arrangement.words:
            self._editor.arrange(replace(self._editor.model.arrangement, words=words))

    def _toggle_problems(self) -> None:
        arrangement = self._editor.model.arrangement
        self._editor.arrange(replace(arrangement, problems_only=not arrangement.problems_only))

    def _show_cell_menu(self, point: QPoint) -> None:
        view = self._editor.view
        menu = QMenu(self._editor)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self._listed)
        self._editor.columns.add_unused_actions(menu, view.current_cell()[1])
        menu.popup(view.viewport().mapToGlobal(point))
