"""Shows one page of the manual. Qt reads the Markdown; this gives it room, colours and heading links."""

from collections.abc import Iterator

from PySide6.QtGui import (
    QTextBlock,
    QTextCursor,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from procure_gui import theme
from procure_gui.manual.contents import anchor
from solver_core.shipped import MANUAL

_MARGIN = 20


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False, searchPaths=[str(MANUAL)])
        self.document().setDocumentMargin(_MARGIN)

    def show_markdown(self, markdown: str) -> None:
        self.setExtraSelections([])
        self.setMarkdown(markdown)
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()  # one layout, not one for each change
        for block in self._blocks():
            self._style_block(block)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        cursor.endEditBlock()

    def go_to_heading(self, name: str) -> None:
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor(block.text()) == name:
                self._scroll_to(QTextCursor(block))
                return

    def highlight(self, text: str) -> None:
        marks = []
        found = self.document().find(text)
        while not found.isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = found
            mark.format.setBackground(theme.colour("warning_fill"))
            mark.format.setFontUnderline(True)
            marks.append(mark)
            found = self.document().find(text, found)
        self.setExtraSelections(marks)
        if marks:
            self._scroll_to(marks[0].cursor)

    def _scroll_to(self, cursor: QTextCursor) -> None:
        layout = self.document().documentLayout()
        layout.blockBoundingRect(self.document().lastBlock())  # finishes the layout, which sets the range
        self.verticalScrollBar().setValue(int(layout.blockBoundingRect(cursor.block()).top()) - _MARGIN)

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _style_block(self, block: QTextBlock) -> None:
        cursor, style = QTextCursor(block), block.blockFormat()
        if style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            style.setBackground(theme.colour("window"))
            style.setNonBreakableLines(False)
        elif not cursor.currentTable():
            style.setTopMargin(18 if style.headingLevel() else 4 if block.textList() else 8)
            style.setBottomMargin(4 if block.textList() else 8)
        cursor.setBlockFormat(style)
        for run in block.textFormats():
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
            if run.format.isImageFormat():
                picture = run.format.toImageFormat()
                picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
                cursor.setCharFormat(picture)
            elif run.format.isAnchor():
                link = run.format
                link.setForeground(theme.colour("accent"))
                cursor.setCharFormat(link)


def _style_table(table: QTextTable) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderCollapse(True)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(theme.colour("line"))
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)
