"""From a click on Optimise to the painted award for each sample, and from Stop to the kept award.

xvfb-run -a python -m tests.benchmarks.clicks [LARGE_EVENT]
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from procure_gui.app import launch
from solver_core.shipped import samples
from tests.screenshots import settle


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def seconds_to_award(workbench, click):
    started = time.monotonic()
    click()
    while workbench.jobs.busy or workbench.document.award is None:
        pause(0.005)
    pause(0)
    workbench.window.repaint()
    assert workbench.document.award.result.award
    return time.monotonic() - started


def main():
    print("| click | seconds to the award on screen |\n| --- | ---: |")
    with tempfile.TemporaryDirectory() as user_folder:
        os.environ["PROCURE_USER_FOLDER"] = user_folder
        workbench = launch()
        try:
            for sample in samples():
                workbench.files.open(sample.path)
                settle(workbench)
                pause(1)  # as long as a user takes to find the button
                if not workbench.document.current_event.products:
                    print(
                        f"| Optimise, {sample.path.name} | "
                        f"{seconds_to_award(workbench, workbench.optimise):.2f} |"
                    )
            for path in map(Path, sys.argv[1:]):
                workbench.files.open(path)
                settle(workbench)
                workbench.optimise()
                pause(12)
                print(
                    f"| Stop after 12 s, {path.name} | "
                    f"{seconds_to_award(workbench, workbench.jobs.stop):.2f} |"
                )
        finally:
            workbench.shut_down()


if __name__ == "__main__":
    main()
