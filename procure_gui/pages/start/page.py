"""The ways to begin: a new event, a file, a recent event or a sample."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from procure_gui.page import LiveView
from procure_gui.pages.start.card import Card
from procure_gui.text import label
from procure_gui.workbench import Workbench
from solver_core.shipped import samples

_MOST_RECENT = 6


class StartPage(LiveView):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        content = QWidget()
        page = QVBoxLayout(content)
        page.setContentsMargins(32, 22, 32, 16)
        page.addWidget(label("Procure", "title"))
        steps = "Load the bids, set your rules, and press Optimise for the cheapest award."
        page.addWidget(label(f"{steps} You can drop files anywhere in this window.", "muted", wrap=True))
        page.addSpacing(14)
        columns = QHBoxLayout()
        columns.setSpacing(24)
        page.addLayout(columns, 1)
        _add_column(columns, "Begin", self._ways_to_begin())
        self._recent = _add_column(columns, "Recent", [])
        self._recent_widgets: list[QWidget] = []
        examples = [
            Card(
                "mdi6.lightbulb-on-outline",
                one.title,
                one.description,
                partial(workbench.files.open, one.path),
                3,
            )
            for one in samples()
        ]
        _add_column(columns, "Try a sample", examples)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(content)
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.addWidget(scroller)
        self.watch(workbench.preferences.changed)

    def refresh(self) -> None:
        for widget in self._recent_widgets:
            widget.hide()
            widget.deleteLater()
        files = self.workbench.files
        cards: list[QWidget] = [
            Card("mdi6.history", path.name, str(path.parent), partial(files.open, path), lines=1)
            for path in files.recent[:_MOST_RECENT]
        ]
        self._recent_widgets = cards or [
            label("Events that you open or save are listed here.", "muted", True)
        ]
        for position, widget in enumerate(self._recent_widgets, 1):
            self._recent.insertWidget(position, widget)

    def _ways_to_begin(self) -> list[Card]:
        files = self.workbench.files
        cards = [
            Card(
                "mdi6.file-plus-outline",
                "New event",
                "Type the items and bids, or paste them from Excel.",
                files.new,
            ),
            Card(
                "mdi6.file-outline",
                "Open a file",
                "A project file, or a workbook with one sheet for each table.",
                files.choose_file,
            ),
            Card(
                "mdi6.folder-open-outline",
                "Open a folder",
                "A folder of CSV files, such as items.csv and prices.csv.",
                files.choose_folder,
            ),
        ]
        for name, icon, title, note in (
            (
                "import_bids",
                "mdi6.import",
                "Import bids",
                "Read a supplier's price table or a carrier's routes, in their own layout.",
            ),
            (
                "blank_template",
                "mdi6.table-large",
                "Blank template",
                "An Excel workbook to fill in, with help on every column.",
            ),
        ):
            if action := self.workbench.window.findChild(QAction, name):
                cards.append(Card(icon, title, note, action.trigger))
        return cards


def _add_column(columns: QHBoxLayout, title: str, cards: list[Card]) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(8)
    column.addWidget(label(title, "heading"))
    for card in cards:
        column.addWidget(card)
    column.addStretch()
    columns.addLayout(column, 1)
    return column
