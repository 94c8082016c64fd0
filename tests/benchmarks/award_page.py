"""How long the window stalls while it shows an award and the comparison, and how long the reports take.

    python tests/benchmarks/award_page.py EVENT [SECONDS_TO_SEARCH]

A timer fires every few milliseconds. The longest gap between two of its ticks is the stall; it is given by
the clock, and by the CPU time of the window's thread, which other programs on the machine do not inflate.
"""

import os
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from procure_gui.app import launch
from solver_core.project.open import open_tables

_QUIET_TICKS = 20


def measure(workbench, name, act):
    loop, timer = QEventLoop(), QTimer(interval=5)
    started = time.perf_counter()
    ticks, quiet = [(started, time.thread_time())], []

    def tick():
        ticks.append((time.perf_counter(), time.thread_time()))
        quiet[:] = [*quiet, ticks[-1][0]] if workbench.background.idle and not workbench.jobs.busy else []
        if len(quiet) > _QUIET_TICKS:
            loop.quit()

    timer.timeout.connect(tick)
    QTimer.singleShot(0, act)
    timer.start()
    loop.exec()
    timer.stop()
    clock, cpu = (max(b[kind] - a[kind] for a, b in pairwise(ticks)) * 1000 for kind in (0, 1))
    print(f"| {name} | {quiet[0] - started:.2f} | {clock:.0f} | {cpu:.0f} |", flush=True)


def export(workbench, folder):
    from procure_gui.pages.award.export_dialog import ExportDialog

    dialog = ExportDialog(workbench, {})
    dialog.folder.setText(folder)
    dialog.choices["export_supplier_sheets"].setChecked(True)
    dialog.accept()


def main(event, seconds="30"):
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PROCURE_USER_FOLDER"] = folder
        workbench = launch()
        workbench.window.resize(1366, 768)
        workbench.preferences["time_limit"] = int(seconds)
        tables = open_tables(Path(event)).tables
        print("| step | seconds | longest stall, ms | of it CPU, ms |\n| --- | ---: | ---: | ---: |")
        try:
            measure(workbench, "Check the event", lambda: workbench.document.load(tables))
            measure(workbench, "Optimise and show the award", workbench.optimise)
            if not workbench.document.award.result.award:
                sys.exit("No award was found. Give the search more seconds.")
            details = workbench.page("award").overview.details
            for title in ("Trucks", "Suppliers", "Items", "Rules", "Savings", "Map"):
                measure(workbench, f"Open the {title} tab", partial(details.open, title))
            measure(workbench, "Open the Compare page", partial(workbench.show_page, "compare"))
            measure(workbench, "Sort the comparison", partial(workbench.page("compare").grid.sort, 4))
            measure(workbench, "Export every report", partial(export, workbench, folder))
        finally:
            workbench.shut_down()


if __name__ == "__main__":
    application = QApplication([])
    main(*sys.argv[1:])
