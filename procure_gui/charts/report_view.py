"""A fast read-only view of a report frame, with plain headings, sorting, filtering and copying."""

import csv
import io
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

import pandas as pd
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QLocale,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView, QWidget

from procure_gui.charts.chart import plain_tip
from procure_gui.charts.heading import CENTRE, LEFT, RIGHT
from procure_gui.charts.style import Style
from solver_core.reports.columns import cell_text, exact_text, heading, is_number
from solver_core.reports.csv_files import csv_cell

Index = QModelIndex | QPersistentModelIndex
Record = dict[str, Any]
_ROOT = QModelIndex()
_SAMPLE, _WIDEST_COLUMN = 40, 320
_Role = Qt.ItemDataRole


def copy_rows(rows: Iterable[Iterable[object]]) -> None:
    """Puts them on the clipboard as a spreadsheet on this computer expects them."""
    text, comma = io.StringIO(), QLocale.system().decimalPoint() == ","
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [csv_cell(value, comma) for value in row] for row in rows
    )
    QGuiApplication.clipboard().setText(text.getvalue())


class ReportModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.columns: list[str] = []
        self.headings: list[str] = []
        self.rows: list[list[Any]] = []  # those shown, in the order shown
        self.colours: Mapping[str, Callable[[str], QColor | str]] = {}
        self._all_rows: list[list[Any]] = []
        self.numeric: list[bool] = []
        self._keep: Callable[[Record], bool] | None = None
        self._order: tuple[int, bool] | None = None

    def load(self, frame: pd.DataFrame, headings: list[str]) -> None:
        self.beginResetModel()
        columns = [str(column) for column in frame.columns]
        self._order = self._order if columns == self.columns else None
        self.columns, self.headings = columns, headings
        self._all_rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        self.numeric = [any(map(is_number, cells)) for cells in zip(*self._all_rows, strict=True)]
        self.numeric = self.numeric or [False] * len(columns)
        self._arrange()
        self.endResetModel()

    def filter(self, keep: Callable[[Record], bool] | None) -> None:
        self.beginResetModel()
        self._keep = keep
        self._arrange()
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (
            (column, order == Qt.SortOrder.DescendingOrder) if 0 <= column < len(self.columns) else None
        )
        self.filter(self._keep)

    def _arrange(self) -> None:
        keep = self._keep
        self.rows = [
            row for row in self._all_rows if not keep or keep(dict(zip(self.columns, row, strict=True)))
        ]
        if self._order:
            n, descending = self._order
            filled = [row for row in self.rows if row[n] is not None]
            filled.sort(
                key=lambda row: (0, row[n]) if is_number(row[n]) else (1, str(row[n]).casefold()),
                reverse=descending,
            )
            self.rows = filled + [row for row in self.rows if row[n] is None]

    def is_blank(self, column: int) -> bool:
        return bool(self._all_rows) and not any(row[column] for row in self._all_rows)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        value, column = self.rows[index.row()][index.column()], self.columns[index.column()]
        if role == _Role.DisplayRole:
            return cell_text(value, column)
        if role == _Role.TextAlignmentRole:
            return RIGHT if is_number(value) else LEFT
        if role == _Role.ToolTipRole and value not in (None, ""):
            return plain_tip(exact_text(value))
        if role == _Role.DecorationRole and value and column in self.colours:
            return QColor(self.colours[column](value))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            if role == _Role.DisplayRole:
                return self.headings[section]
            if role == _Role.TextAlignmentRole:
                return RIGHT if self.numeric[section] else LEFT
        return None


class ReportView(QTableView):
    record_selected = Signal(object)  # the row as a dict, or None
    record_activated = Signal(object)  # by a double click or Enter

    def __init__(self, empty_text: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.empty_text = empty_text
        self.report = ReportModel(self)
        self.setModel(self.report)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setIconSize(QSize(10, 10))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._announce_selection)
        self.report.modelReset.connect(self._announce_selection)
        self.activated.connect(self._announce_activation)

    def set_frame(
        self,
        frame: pd.DataFrame,
        currency: str = "",
        *,
        headings: Mapping[str, str] | None = None,
        hidden: Collection[str] = (),
        optional: Collection[str] = (),
        colours: Mapping[str, Callable[[str], QColor | str]] | None = None,
    ) -> None:
        """An `optional` column is hidden while it is all blank or zero. `colours` puts a swatch by names."""
        columns = [str(column) for column in frame.columns]
        if columns != self.report.columns:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.report.colours = colours or {}
        self.report.load(
            frame, [(headings or {}).get(column) or heading(column, currency) for column in columns]
        )
        rows, metrics = self.report.rows, self.fontMetrics()
        sample = rows[:: max(1, len(rows) // _SAMPLE)]
        for number, column in enumerate(columns):
            self.setColumnHidden(
                number, column in hidden or (column in optional and self.report.is_blank(number))
            )
            if self.isColumnHidden(number):
                continue
            numbers = filter(is_number, (row[number] for row in rows)) if self.report.numeric[number] else ()
            largest = max(numbers, key=abs, default=None)
            texts = [cell_text(value, column) for value in (largest, *(row[number] for row in sample))]
            cells = metrics.horizontalAdvance(max(texts, key=len)) * 1.06 + (
                36 if column in self.report.colours else 18
            )
            title = metrics.horizontalAdvance(self.report.headings[number]) * 1.1 + 26
            self.setColumnWidth(number, round(max(min(cells, _WIDEST_COLUMN), title)))
        shown = [number for number in range(len(columns)) if not self.isColumnHidden(number)]
        ends_in_text = bool(shown) and not self.report.numeric[shown[-1]]
        self.horizontalHeader().setStretchLastSection(ends_in_text)

    def set_filter(self, keep: Callable[[Record], bool] | None) -> None:
        """Shows only the rows that `keep` accepts. It stays in force over new frames."""
        self.report.filter(keep)

    def record(self, row: int) -> Record:
        return dict(zip(self.report.columns, self.report.rows[row], strict=True))

    def selected_records(self) -> list[Record]:
        spans = self._selected_spans()
        return [
            self.record(row)
            for row in sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        ]

    def _selected_spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(number) for number in range(selection.count())]

    def copy(self) -> None:
        """The selected rows under their headings, with exact amounts, ready to paste into a spreadsheet."""
        shown = [column for n, column in enumerate(self.report.columns) if not self.isColumnHidden(n)]
        headings = dict(zip(self.report.columns, self.report.headings, strict=True))
        copy_rows([record[column] for column in shown] for record in [headings, *self.selected_records()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.report.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(Style.of(self).colour("muted"))
                box = self.viewport().rect().adjusted(20, 0, -20, 0)
                painter.drawText(box, CENTRE | Qt.TextFlag.TextWordWrap, self.empty_text)

    def _announce_selection(self) -> None:
        spans = self._selected_spans()
        self.record_selected.emit(self.record(spans[0].top()) if spans else None)

    def _announce_activation(self, index: QModelIndex) -> None:
        self.record_activated.emit(self.record(index.row()))
