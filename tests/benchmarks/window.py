"""How quickly the window answers on a big event.

    python tests/benchmarks/window.py EVENT [--times 1 10] [--solve SECONDS]

Each size runs in a fresh process, started as `procure-gui` starts. `--times 10` repeats every item, with its
prices, ten times. Each time runs from the action to the end of the repaint that shows it. Run it on a
display, or under xvfb-run.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from procure_gui.app import launch

ROWS = {
    "rows": "Price rows",
    "up": "Window up, from process start (s)",
    "open": "Event shown (s)",
    "checked": "Event shown and fully checked (s)",
    "edit": "Edit, slowest of 10 (ms)",
    "sort": "Sort, slowest column (ms)",
    "scroll": "Scroll a page, slowest of 30 (ms)",
    "scroll_checking": "Scroll a page during a check, slowest of 30 (ms)",
    "stall": "Longest stall of the event loop during a solve (ms)",
    "award": "Drawing the Award page for the first time (ms)",
    "memory": "Peak memory of the window's process (MB)",
}


def measure(event, solve_seconds, started):
    workbench = launch()

    import psutil
    from PySide6.QtCore import QEventLoop, Qt, QTimer
    from PySide6.QtWidgets import QApplication

    application = QApplication.instance()
    window, document = workbench.window, workbench.document

    def wait_until(condition):
        loop, timer = QEventLoop(), QTimer(interval=5)
        timer.timeout.connect(lambda: condition() and loop.quit())
        timer.start()
        loop.exec()

    def timed(act):
        began = time.perf_counter()
        act()
        application.processEvents()
        application.processEvents()
        return time.perf_counter() - began

    def slowest(acts, pause=0.1):
        times = []
        for act in acts:
            times.append(timed(act))
            until = time.perf_counter() + pause
            wait_until(lambda until=until: time.perf_counter() > until)
        return round(1000 * max(times))

    wait_until(window.windowHandle().isExposed)
    window.repaint()
    window.activateWindow()
    figures = {"up": round(time.time() - started, 2)}
    child = psutil.Process(workbench.jobs.ready_child().pid)
    wait_until(lambda: child.cpu_percent(0.2) == 0)  # as it is by the time that a user has chosen a file

    began = time.perf_counter()
    timed(lambda: workbench.files.open(event) and workbench.jump_to_cell("prices", 2, "unit_price"))
    figures["open"] = round(time.perf_counter() - began, 2)
    wait_until(lambda: document.check_is_current)
    figures["checked"] = round(time.perf_counter() - began, 2)
    figures["rows"] = len(document.tables["prices"])
    wait_until(lambda: workbench.background.idle)

    view = workbench.page("bids").editor("prices").view
    model, bar = view.model(), view.verticalScrollBar()
    page_down = [lambda: bar.setValue(bar.value() + bar.pageStep())] * 30
    figures["scroll"] = slowest(page_down, 0.02)
    bar.setValue(0)
    cells = [model.index(row, model.columns.index("unit_price")) for row in range(10)]
    raised = [
        (cell, f"{float(document.tables['prices']['unit_price'].iloc[cell.row()]) + 1:g}") for cell in cells
    ]
    figures["edit"] = slowest([lambda edit=edit: model.setData(*edit) for edit in raised], 0.3)
    assert document.undo_stack.count() == len(cells)
    document.when_checked(lambda: None)  # starts the check at once
    figures["scroll_checking"] = slowest(page_down, 0.02)
    wait_until(lambda: workbench.background.idle)
    sections = [model.columns.index(name) for name in view.shown_columns()]
    figures["sort"] = slowest(lambda n=n: view.horizontalHeader().sectionClicked.emit(n) for n in sections)
    assert model.order.tolist() != sorted(model.order.tolist())

    if solve_seconds:
        beats = [time.perf_counter()]
        pulse = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
        pulse.timeout.connect(lambda: workbench.optimiser.running and beats.append(time.perf_counter()))
        pulse.start()
        workbench.preferences["time_limit"] = solve_seconds
        workbench.optimise()
        wait_until(lambda: not workbench.optimiser.running)
        timed(lambda: None)
        assert workbench.current_page == "award" and document.award.result.award, "give --solve more time"
        *during, last = (later - earlier for earlier, later in pairwise([*beats, time.perf_counter()]))
        figures["stall"], figures["award"] = round(1000 * max(during)), round(1000 * last)
    figures["memory"] = round(peak_bytes(psutil.Process()) / 1e6)
    workbench.shut_down()
    return figures


def peak_bytes(process):
    if sys.platform == "win32":
        return process.memory_info().peak_wset
    if sys.platform == "linux":  # getrusage would count the peak of the parent process too
        return 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def enlarge(event, times, target):
    import pandas as pd

    from solver_core.files.folder import write_folder
    from solver_core.project.open import open_tables

    tables = dict(open_tables(event).tables)
    for name in ("items", "prices"):
        frame = tables[name]
        copies = [frame.assign(item=frame["item"] + f" ({n})") for n in range(2, times + 1)]
        tables[name] = pd.concat([frame, *copies])
    write_folder(tables, target)
    return target


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("event", type=Path)
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10])
    parser.add_argument("--solve", type=int, default=20, help="time limit of the solve; 0 skips it")
    parser.add_argument("--started", type=float, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.started:
        print(json.dumps(measure(arguments.event, arguments.solve, arguments.started)))
        return
    columns = []
    for times in arguments.times:
        with tempfile.TemporaryDirectory() as scratch:
            event = arguments.event if times == 1 else enlarge(arguments.event, times, Path(scratch, "event"))
            words = [__file__, str(event), f"--solve={arguments.solve}", f"--started={time.time()}"]
            environment = os.environ | {"PROCURE_USER_FOLDER": scratch}
            columns.append(json.loads(subprocess.check_output([sys.executable, *words], env=environment)))
    print("| | " + " | ".join(f"× {times}" for times in arguments.times) + " |")
    print("| --- |" + " ---: |" * len(columns))
    for key, title in ROWS.items():
        if key in columns[0]:
            print(f"| {title} | " + " | ".join(f"{figures[key]:,}" for figures in columns) + " |")


if __name__ == "__main__":
    main()
