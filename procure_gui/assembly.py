"""Finds the pages and features, and puts the window together."""

import importlib
import pkgutil
from types import ModuleType

from PySide6.QtCore import QLocale
from PySide6.QtGui import QAction, QKeySequence

from procure_gui import features, pages, theme
from procure_gui.preferences import Preference, PreferencesDialog
from procure_gui.problems_panel import install_problems_panel
from procure_gui.scenario_choice import install_scenario_choice
from procure_gui.status_bar import install_status_bar
from procure_gui.workbench import Workbench

_APPEARANCE = Preference(
    "appearance",
    "Appearance",
    "system",
    choices={"system": "As the system", "light": "Light", "dark": "Dark"},
)
_CSV_STYLES = {False: "Commas between cells: 1234.50", True: "Semicolons between cells: 1234,50"}


def build_workbench() -> Workbench:
    workbench = Workbench()
    _add_preferences(workbench)
    _add_undo(workbench)
    install_scenario_choice(workbench)
    page_modules = sorted(_modules(pages), key=lambda module: module.PAGE.order)
    for module in page_modules:
        workbench.add_page(module.__name__.rpartition(".")[2], module.PAGE)
    workbench.window.menus["View"].addSeparator()
    install_problems_panel(workbench)
    install_status_bar(workbench)
    for module in (*_modules(features), *page_modules):
        if hasattr(module, "install"):
            module.install(workbench)
    _finish_file_menu(workbench)
    workbench.show_page("start")
    return workbench


def _modules(package: ModuleType) -> list[ModuleType]:
    found = pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
    return [importlib.import_module(module.name) for module in found]


def _add_preferences(workbench: Workbench) -> None:
    preferences = workbench.preferences
    comma = QLocale.system().decimalPoint() == ","
    advice = "If Excel shows a whole report row in one cell, choose the other style."
    preferences.add(Preference("decimal_comma", "CSV reports", comma, advice, _CSV_STYLES))
    preferences.add(_APPEARANCE)

    def follow(key: str) -> None:
        if key == _APPEARANCE.key:
            workbench.theme.use(preferences[key])

    preferences.changed.connect(follow)
    follow(_APPEARANCE.key)


def _add_undo(workbench: Workbench) -> None:
    window, stack = workbench.window, workbench.document.undo_stack
    undo, redo = stack.createUndoAction(window, "&Undo"), stack.createRedoAction(window, "&Redo")
    undo.setShortcut(QKeySequence.StandardKey.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    for action, name in ((undo, "Undo"), (redo, "Redo")):
        action.setIcon(theme.icon(f"mdi6.{name.lower()}"))
        action.setIconText(name)
        action.setToolTip(f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        action.setPriority(QAction.Priority.LowPriority)  # no text in the toolbar
        window.menus["Edit"].addAction(action)
        window.toolbar.insertAction(window.toolbar_gap, action)
    window.menus["Edit"].addSeparator()
    window.toolbar.insertSeparator(window.toolbar_gap)


def _finish_file_menu(workbench: Workbench) -> None:
    window = workbench.window
    window.menus["File"].addSeparator()
    workbench.add_action(
        "File", "&Preferences…", lambda: PreferencesDialog(workbench.preferences, window).open(), "Ctrl+,"
    ).setMenuRole(QAction.MenuRole.PreferencesRole)
    workbench.add_action("File", "&Quit", window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)
