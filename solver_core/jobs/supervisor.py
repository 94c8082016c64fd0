"""Runs jobs in a child process, so that Stop always works and a crash costs nothing."""

import importlib
import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import psutil

from solver_core.jobs.signals import StopSignal

T = TypeVar("T")

# A frozen build has no interpreter to start. It starts itself with this flag, which must lead to
# `child.serve`.
CHILD_FLAG = "--run-jobs"
STOP_GRACE_SECONDS = 1.5
NO_CONSOLE: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class JobStopped(Exception):
    """The job did not answer Stop in time and was ended. Its last progress report is all there is."""


class JobCrashed(Exception):
    """The child process died."""


@dataclass(frozen=True)
class Remote:
    """A job given by name, so that only the child has to import it."""

    module: str
    function: str

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return getattr(importlib.import_module(self.module), self.function)(*args, **kwargs)


class ChildProcess:
    """Starts at once, so that its imports are done before the first job, and serves one job at a time."""

    def __init__(self, preload: Sequence[str] = ()) -> None:
        frozen = getattr(sys, "frozen", False)
        entry = [CHILD_FLAG] if frozen else ["-P", "-m", "solver_core.jobs.child"]
        # Solver files hold the bids, so they go where they can be removed even after a kill.
        self._scratch = tempfile.mkdtemp(prefix="procure-")
        environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), self._scratch)
        if not frozen:
            environment["PYTHONPATH"] = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path)
        self._process = subprocess.Popen(
            [sys.executable, *entry, *preload],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,
            creationflags=NO_CONSOLE,
        )
        self._requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._closing = threading.Lock()
        self._closed = False
        self._pumps = [threading.Thread(target=pump, daemon=True) for pump in (self._send, self._receive)]
        for pump in self._pumps:
            pump.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(
        self,
        job: Callable[..., T],
        args: Sequence[Any],
        kwargs: Mapping[str, Any],
        progress: Callable[[Any], None],
        stop: StopSignal,
    ) -> T:
        """Blocks until the job returns, or raises what it raised. After JobStopped or JobCrashed the child is
        gone.
        """
        self._requests.put((job, tuple(args), dict(kwargs)))
        kill_at = None
        while True:
            if kill_at is None and stop.is_set():
                kill_at = time.monotonic() + STOP_GRACE_SECONDS
                self._requests.put("stop")
            if kill_at is not None and time.monotonic() > kill_at:
                self.close()
                raise JobStopped
            try:
                kind, value = self._replies.get(timeout=0.05)
            except queue.Empty:
                continue
            if kind == "done":
                return value
            if kind == "failed":
                raise value
            if kind == "gone":
                self.close()
                raise JobCrashed(
                    f"The optimiser's process ended unexpectedly (code {self._process.returncode})."
                ) from value
            progress(value)

    def close(self) -> None:
        """Ends the child and every process that it started. Safe from any thread, and to repeat."""
        with self._closing:
            if self._closed:
                return
            self._closed = True
            if sys.platform == "win32":
                with suppress(psutil.Error):
                    for descendant in psutil.Process(self.pid).children(recursive=True):
                        with suppress(psutil.Error):
                            descendant.kill()
                self._process.kill()
            else:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self.pid, signal.SIGKILL)
            self._process.wait()
            self._requests.put(None)
            for pump in self._pumps:
                pump.join(timeout=1)
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _send(self) -> None:
        assert self._process.stdin
        try:
            with self._process.stdin as pipe:
                while (request := self._requests.get()) is not None:
                    # Streaming to the pipe lets other threads run between frames; `dumps` would stall them.
                    pickle.dump(request, pipe, pickle.HIGHEST_PROTOCOL)
                    pipe.flush()
        except Exception as error:
            self._replies.put(("gone", error))

    def _receive(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as pipe:
                while True:
                    self._replies.put(pickle.load(pipe))
        except Exception as error:
            self._replies.put(("gone", error))
