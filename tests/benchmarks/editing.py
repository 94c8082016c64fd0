"""How fast the table editor answers, repaint included.

Usage: python tests/benchmarks/editing.py [ROWS ...]
"""

import os
import random
import statistics
import sys
import tempfile
import time

import psutil
from PySide6.QtWidgets import QApplication

from procure_gui.app import launch
from solver_core.event.tables import make_table

SUPPLIERS, BREAKS, REPEATS = 50, (0, 250, 1000), 7


def tender(rows):
    chance = random.Random(1)
    items = [f"P{number:06}" for number in range(rows // SUPPLIERS // len(BREAKS))]
    prices = [
        [f"S{supplier:02}", item, str(start), f"{base * (1 - step / 20):.2f}"]
        for supplier in range(SUPPLIERS)
        for item in items
        for base in [chance.uniform(200, 300)]
        for step, start in enumerate(BREAKS)
    ]
    return {
        "items": make_table(["item", "quantity"], [[item, "1200"] for item in items]),
        "prices": make_table(["supplier", "item", "min_qty", "unit_price"], prices),
    }


def steps(editor):
    view, commands, bar = editor.view, editor.commands, editor.view.verticalScrollBar()

    def write(column, text):
        view.select(5, column)
        view.edit(view.currentIndex())
        view.cell_edit.setText(text)
        view.finish_typing()

    def on_row(action):
        view.select(5, "item")
        action.trigger()

    return {
        "edit a price": lambda turn: write("unit_price", f"25{turn}.5"),
        "edit a name": lambda turn: write("item", f"New {turn}"),
        "undo": lambda turn: (editor.document.undo_stack.undo(), editor.catch_up()),
        "duplicate a row": lambda turn: on_row(commands.duplicate),
        "delete a row": lambda turn: on_row(commands.delete),
        "scroll a page": lambda turn: bar.setValue(bar.value() + bar.pageStep()),
        "select a column": lambda turn: view.selectColumn(turn % 2),
        "sort by price": lambda turn: editor.columns.sort("unit_price", turn % 2 == 1),
        "sort by item, then price": lambda turn: editor.columns.sort("item", turn % 2 == 1),
        "filter by a word": lambda turn: editor.toolbar.filter_box.setText(f"S0{turn}"),
    }


def measure(rows):
    """Steps follow each other at once, so most of them share the processor with a running check."""
    workbench = launch()
    QApplication.processEvents()
    workbench.document.load(tender(rows))
    workbench.jump_to_cell("prices")
    editor = workbench.page("bids").editor("prices")
    while not workbench.background.idle or not editor.parent().parent().chart:
        QApplication.processEvents()
        time.sleep(0.05)
    for name, step in steps(editor).items():
        walls, own = [], []
        for turn in range(REPEATS):
            start, own_start = time.perf_counter(), time.process_time()
            step(turn)
            editor.view.repaint()
            walls.append(1000 * (time.perf_counter() - start))
            own.append(1000 * (time.process_time() - own_start))
            QApplication.processEvents()
        print(
            f"| {rows:,} | {name} | {statistics.median(walls):.0f} | {max(walls):.0f} | "
            f"{statistics.median(own):.0f} |"
        )
    print(f"| {rows:,} | memory at the end: {psutil.Process().memory_info().rss / 1e6:.0f} MB | | | |")
    workbench.shut_down()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PROCURE_USER_FOLDER"] = folder
        application = QApplication([])
        print("| prices | step | median ms | slowest ms | median CPU ms |")
        print("| ---: | --- | ---: | ---: | ---: |")
        for count in sys.argv[1:] or ["105000"]:
            measure(int(count))
