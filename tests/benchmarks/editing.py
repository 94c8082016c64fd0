"""How fast the table editor answers, repaint included: medians, at rest and while a check is running.

Usage: python tests/benchmarks/editing.py [ROWS ...]
"""

import os
import random
import statistics
import sys
import tempfile
import time
from functools import partial

from PySide6.QtWidgets import QApplication

from procure_gui.app import launch
from solver_core.event.check import check_tables
from solver_core.event.tables import make_table

SUPPLIERS, BREAKS, REPEATS = 50, (0, 250, 1000), 3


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


def wait_for_check(workbench):
    while not workbench.document.check_is_current or not workbench.background.idle:
        QApplication.processEvents()
        time.sleep(0.05)


def timed(editor, step, turn):
    wall, cpu = time.perf_counter(), time.process_time()
    step(turn)
    editor.view.repaint()
    times = 1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)
    QApplication.processEvents()
    return times


def measure(rows):
    workbench = launch()
    QApplication.processEvents()
    document = workbench.document
    document.load(tender(rows))
    workbench.jump_to_cell("prices")
    editor = workbench.page("bids").editor("prices")
    wait_for_check(workbench)
    for name, step in steps(editor).items():
        calm, busy = [], []
        for turn in range(0, 2 * REPEATS, 2):
            wait_for_check(workbench)
            calm.append(timed(editor, step, turn))
            workbench.background.run(partial(check_tables, document.tables), lambda _: None)
            busy.append(timed(editor, step, turn + 1))
        medians = [statistics.median(column) for times in (calm, busy) for column in zip(*times, strict=True)]
        print(f"| {rows:,} | {name} | {' | '.join(f'{median:.0f}' for median in medians)} |", flush=True)
    workbench.shut_down()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PROCURE_USER_FOLDER"] = folder
        application = QApplication([])
        print("| prices | step | ms | CPU ms | ms during a check | CPU ms during a check |")
        print("| ---: | --- | ---: | ---: | ---: | ---: |")
        for count in sys.argv[1:] or ["105000"]:
            measure(int(count))
