"""What every part of the window is handed: the document, job running, navigation and the shared hooks."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QColor, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from procure_gui import messages, theme
from procure_gui.background import Background
from procure_gui.document import Document
from procure_gui.event_files import EventFiles
from procure_gui.jobs import Jobs
from procure_gui.main_window import MainWindow
from procure_gui.optimiser import Optimiser
from procure_gui.page import LiveView, PageSpec, Panel
from procure_gui.preferences import Preferences
from procure_gui.recovery import Recovery
from solver_core.event.model import Event
from solver_core.event.problems import InputError
from solver_core.event.wording import listed
from solver_core.jobs.supervisor import JobCrashed
from solver_core.optimize.options import Options

T = TypeVar("T")
DropHandler = Callable[[list[Path]], list[Path]]  # returns the paths that it did not take
ReportSource = Callable[[], Mapping[str, pd.DataFrame]]


class Workbench(QObject):
    page_shown = Signal(str)
    help_requested = Signal(str)
    problems_requested = Signal()
    closing = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.theme = theme.Theme(self)
        self.window = MainWindow()
        self.preferences = Preferences(self)
        self.background = Background(self)
        self.document = Document(self.background, self)
        self.jobs = Jobs(self)
        self.award_tabs: list[Panel] = []
        self.infeasible_panels: list[Panel] = []
        self.report_sources: list[ReportSource] = []
        self.page_specs: dict[str, PageSpec] = {}
        self.current_page = ""
        self._pages: dict[str, QWidget] = {}
        self._page_actions = QActionGroup(self)
        self._drop_handlers: list[tuple[int, DropHandler]] = []
        self._colours: theme.SupplierColours | None = None
        self.files = EventFiles(self)
        self.recovery = Recovery(self)
        self.optimiser = Optimiser(self)
        self.document.replaced.connect(self._forget_event)
        self.jobs.failed.connect(self._report_failure)
        self.window.files_dropped.connect(self.take_files, Qt.ConnectionType.QueuedConnection)
        self.window.closed.connect(self.shut_down)

    def add_page(self, name: str, spec: PageSpec) -> None:
        self.page_specs[name] = spec
        shortcut = f"Ctrl+{len(self.page_specs)}"
        action = self.add_action("View", spec.title, lambda: self.show_page(name), shortcut, spec.icon)
        action.setCheckable(True)
        action.setData(name)
        self.window.add_to_sidebar(self._page_actions.addAction(action))

    def page(self, name: str) -> Any:
        """The page's widget, built on first use. `name` is that of its package."""
        if name not in self._pages:
            self._pages[name] = self.page_specs[name].build(self)
            self.window.pages.addWidget(self._pages[name])
        return self._pages[name]

    def show_page(self, name: str) -> None:
        if name not in self.page_specs:
            return
        page = self.page(name)
        self.current_page = name
        self.window.pages.setCurrentWidget(page)
        if isinstance(page, LiveView):
            page.catch_up()
        next(action for action in self._page_actions.actions() if action.data() == name).setChecked(True)
        self.page_shown.emit(name)

    def jump_to_cell(self, table: str, row: int | None = None, column: str | None = None) -> None:
        """`row` is a label of the table's index, as in a Problem."""
        name = next((name for name, spec in self.page_specs.items() if table in spec.tables), "bids")
        self.show_page(name)
        self.page(name).show_cell(table, row, column)

    def show_help(self, name: str = "") -> None:
        """Opens a page of the manual; by default, that of the page being shown."""
        self.help_requested.emit(name or self.page_specs[self.current_page].help)

    def add_action(
        self,
        menu: str,
        text: str,
        act: Callable[[], object],
        shortcut: str | QKeySequence.StandardKey = "",
        icon: str = "",
        toolbar: bool = False,
    ) -> QAction:
        """`menu` is File, Edit, Event, View or Help."""
        action = QAction(text, self.window)
        action.triggered.connect(lambda: act())
        action.setShortcut(QKeySequence(shortcut))
        if keys := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            action.setToolTip(f"{action.iconText()} ({keys})")
        if icon:
            action.setIcon(theme.icon(icon))
        self.window.menus[menu].addAction(action)
        if toolbar:
            self.window.toolbar.insertAction(self.window.toolbar_gap, action)
        return action

    def add_beside_optimise(self, widget: QWidget) -> QAction:
        return self.window.toolbar.insertWidget(self.optimiser.button, widget)

    def add_drop_handler(self, order: int, handler: DropHandler) -> None:
        """Lower orders are asked first. Whole events are taken at 50."""
        self._drop_handlers.append((order, handler))
        self._drop_handlers.sort(key=lambda entry: entry[0])

    def take_files(self, paths: Sequence[Path]) -> None:
        left = list(paths)
        for _, handler in self._drop_handlers:
            left = handler(left) if left else left
        if left:
            messages.warn(
                self.window,
                f"Procure cannot use {listed(path.name for path in left)}.",
                "Drop one event (a folder, workbook or project file), or bids in CSV or Excel files.",
            )

    def supplier_colour(self, name: str) -> QColor:
        if self._colours is None:
            frames = (self.document.tables.get(table) for table in ("suppliers", "prices", "bundles"))
            columns = (frame["supplier"] for frame in frames if frame is not None and "supplier" in frame)
            self._colours = theme.SupplierColours(name for c in columns for name in c.unique() if name)
        return self._colours.of(name)

    def say(self, text: str) -> None:
        """A passing note in the status bar."""
        self.window.statusBar().showMessage(text, 10_000)

    def wait_for(self, text: str, function: Callable[[], T]) -> T:
        return self.background.wait_for(self.window, text, function)

    def finish_typing(self) -> None:
        """Takes in a half-typed cell: editors commit when they lose the focus."""
        if widget := QApplication.focusWidget():
            owner = widget.parentWidget()
            widget.clearFocus()
            (widget if widget.isVisible() or owner is None else owner).setFocus()

    def with_event(self, act: Callable[[Event], object]) -> None:
        """Calls `act` with the event as it stands now, once it is checked. If it has errors, shows them."""

        def proceed() -> None:
            if event := self.document.current_event:
                act(event)
            elif self.document.is_empty:
                messages.inform(
                    self.window, "There are no bids yet.", "Open an event, or add items and prices."
                )
            else:
                self.say("Mend the errors first. Click one to go to its cell.")
                self.problems_requested.emit()

        self.finish_typing()
        self.document.when_checked(proceed)

    def options(self) -> Options:
        return Options(time_limit=self.preferences["time_limit"], solver=self.preferences["solver"])

    def optimise(self) -> None:
        self.optimiser.start()

    def shut_down(self) -> None:
        self.window.hide()
        self.closing.emit()
        self.jobs.close()
        self.background.close()
        self.recovery.close()

    def _forget_event(self) -> None:
        self._colours = None
        self.jobs.drop()

    def _report_failure(self, title: str, error: Exception) -> None:
        if isinstance(error, InputError | OSError):
            messages.explain_failure(self.window, f"{title} did not finish.", error)
        elif isinstance(error, JobCrashed):
            messages.warn(
                self.window, f"{title} did not finish.", f"{error} Your tables are safe. Try again."
            )
        else:
            raise error
