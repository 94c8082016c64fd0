"""`procure-gui [EVENT]`"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="procure-gui", description="Opens Procure's window.")
    parser.add_argument(
        "event", nargs="?", type=Path, metavar="EVENT", help="an event folder, workbook or project file"
    )
    event = parser.parse_args(words).event

    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from procure_gui.assembly import build_workbench

    application = QApplication.instance() or QApplication(sys.argv[:1])
    application.setApplicationName("Procure")
    workbench = build_workbench()
    workbench.window.show()
    workbench.jobs.ready_child()
    if event:
        QTimer.singleShot(0, lambda: workbench.files.open(event))
    return application.exec()
