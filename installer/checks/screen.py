"""A virtual screen with a keyboard, for trying a program from outside."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from installer.system_packages import ensure_packages

T = TypeVar("T")
_PATIENCE_SECONDS = 90


def wait_for(what: str, condition: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (value := condition()):
        if time.monotonic() > deadline:
            sys.exit(f"FAILED: waited in vain for {what}.")
        time.sleep(0.05)
    return value


class Screen:
    def __init__(self, display: str) -> None:
        self.display = display

    def window(self, title: str) -> str:
        """The id of a visible window whose title matches this pattern, or ""."""
        return self._xdotool("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def press(self, window: str, *keys: str) -> None:
        self._focus(window)
        self._xdotool("key", *keys)

    def type(self, window: str, text: str) -> None:
        self._focus(window)
        self._xdotool("type", text)

    def _focus(self, window: str) -> None:
        self._xdotool("windowfocus", "--sync", window, "sleep", "0.3")  # there is no window manager to do it

    def _xdotool(self, *words: str) -> str:
        environment = os.environ | {"DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        done = subprocess.run(
            ["xdotool", *words], env=environment, capture_output=True, text=True, timeout=60
        )
        return done.stdout


@contextmanager
def virtual_screen() -> Iterator[Screen]:
    ensure_packages({"Xvfb": "xvfb", "xdotool": "xdotool"})
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout
        try:
            yield Screen(f":{server.stdout.readline().strip()}")
        finally:
            server.terminate()
