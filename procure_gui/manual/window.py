"""The manual's window: a search box and the contents, beside the page."""

from pathlib import PurePosixPath

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QWidget

from procure_gui.manual.contents import manual_pages
from procure_gui.manual.page_view import PageView
from procure_gui.text import label

_CONTENTS_WIDTH = 230


class ManualWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Procure manual")
        self._pages = list(manual_pages().values())
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents = QListWidget()
        self.contents.setSpacing(3)
        self.contents.setWordWrap(True)
        self.contents.addItems([page.title for page in self._pages])
        self.view = PageView()
        self._nothing_found = label("No page holds these words.", "muted")
        grid = QGridLayout(self)
        for row, widget in enumerate((self.search, self._nothing_found, self.contents)):
            widget.setFixedWidth(_CONTENTS_WIDTH)
            grid.addWidget(widget, row, 0)
        grid.addWidget(self.view, 0, 1, 3, 1)
        self._nothing_found.hide()
        self.resize(1060, 680)
        self.contents.currentRowChanged.connect(self.redraw)
        self.search.textChanged.connect(self._filter)
        self.view.anchorClicked.connect(self._follow)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)

    @property
    def page_name(self) -> str:
        return self._pages[self.contents.currentRow()].name

    def open_page(self, target: str) -> None:
        """`target` is a page's name, and perhaps `#heading`."""
        name, _, heading = target.partition("#")
        self.search.clear()
        self.show()
        self.raise_()
        self.activateWindow()
        self.contents.setCurrentRow(
            next((row for row, page in enumerate(self._pages) if page.name == name), 0)
        )
        self.view.go_to_heading(heading)

    def redraw(self) -> None:
        self.view.show_markdown(self._pages[self.contents.currentRow()].markdown)
        self.view.highlight(self.search.text().strip())

    def _filter(self, text: str) -> None:
        wanted = " ".join(text.casefold().split())
        rows = [
            row
            for row, page in enumerate(self._pages)
            if wanted in " ".join(page.markdown.casefold().split())
        ]
        for row in range(len(self._pages)):
            self.contents.setRowHidden(row, row not in rows)
        self._nothing_found.setVisible(not rows)
        if rows and self.contents.currentRow() not in rows:
            self.contents.setCurrentRow(rows[0])
        else:
            self.view.highlight(text.strip())

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        else:
            self.open_page(f"{PurePosixPath(link.path()).stem or self.page_name}#{link.fragment()}")
