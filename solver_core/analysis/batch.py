"""Hands each job's answer over as it arrives."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

from solver_core.jobs.supervisor import JobCrashed, JobStopped


class Batch:
    """Answers are handled in the thread that calls `run`, and handling one may add more jobs."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._waiting: dict[Future[Any], Callable[[Any], None]] = {}
        self.notices: list[str] = []

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def add(
        self, on_answer: Callable[[Any], None], job: Callable[..., Any], *args: Any, **kwargs: Any
    ) -> None:
        """`on_answer` is not called for a job that Stop or a crash left without any answer."""
        self._waiting[self._executor.submit(job, *args, **kwargs)] = on_answer

    def run(self, after_each: Callable[[], None] = lambda: None) -> None:
        while self._waiting:
            # With no timeout, Windows would not deliver Ctrl+C.
            for future in wait(self._waiting, 0.2, FIRST_COMPLETED).done:
                on_answer = self._waiting.pop(future)
                try:
                    answer = future.result()
                except JobStopped:
                    continue
                except JobCrashed as crash:
                    self.notices.append(f"{crash} One figure is missing.")
                else:
                    on_answer(answer)
                after_each()
