"""Runs Python's cycle collector from the window's thread, in small steps.

Left to itself it runs in whichever thread allocates, and a widget destroyed in a worker thread is a crash.
It also walks all of a big event many times over while that is being built.
"""

import gc

import psutil
from PySide6.QtCore import QObject, QTimer

from procure_gui.workbench import Workbench

_EVERY_MS = 150
_YOUNG_OBJECTS = 2000
_GROWTH = 1.5  # of memory, after which everything is looked through


class Collector(QObject):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._process = workbench, psutil.Process()
        self._memory = self._process.memory_info().rss
        gc.disable()
        gc.freeze()  # the modules and the window stay for good
        timer = QTimer(self, interval=_EVERY_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        if gc.get_count()[0] > _YOUNG_OBJECTS:
            gc.collect(1)
        idle = self._workbench.background.idle and not self._workbench.jobs.busy
        if idle and self._process.memory_info().rss > self._memory * _GROWTH:
            gc.collect()
            self._memory = self._process.memory_info().rss
