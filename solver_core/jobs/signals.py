"""A job is a plain function that takes the keywords `progress`, a callback, and `stop`, a signal."""

from typing import Protocol


class StopSignal(Protocol):
    def is_set(self) -> bool: ...


class NeverStop:
    def is_set(self) -> bool:
        return False
