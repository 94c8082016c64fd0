"""The one executor for many independent solves: in local processes, or on a cluster that the user names."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, Protocol

from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal
from solver_core.jobs.supervisor import ChildProcess, JobCrashed, JobStopped
from solver_core.optimize.supervised import SOLVER_MODULE

_ATTEMPTS = 3
_MOST_PROCESSES = 8  # each holds its own copy of the event and the model
_FEW_BIDS = 150  # up to here, all the solves together take about as long as starting a process

Job = Callable[..., Any]
Report = Callable[[Any], None]


class Workers(Protocol):
    """Where jobs run. `run` blocks, and is called from up to `count` threads at once."""

    count: int

    def run(
        self, job: Job, args: Sequence[Any], kwargs: dict[str, Any], progress: Report, stop: StopSignal
    ) -> Any: ...

    def close(self) -> None: ...


class JobExecutor(Executor):
    """`submit(job, ...)` calls a job with its arguments and the keywords `progress` and `stop`.

    A job whose worker dies is run again; its future raises JobCrashed only if that keeps happening. After
    Stop, a running job gives what it returns or else its last progress report, and a job with neither raises
    JobStopped. Leaving the `with` block stops whatever still runs and ends the workers.
    """

    def __init__(self, workers: Workers, stop: StopSignal) -> None:
        self._workers, self._stop = workers, stop
        self._leaving = threading.Event()
        self._threads = ThreadPoolExecutor(workers.count, "procure-worker")

    def submit(self, job: Job, /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._threads.submit(self._run, job, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Always waits, so that no worker is left behind."""
        if cancel_futures or not wait:
            self._leaving.set()
        self._threads.shutdown()
        self._workers.close()

    def __exit__(self, *_: object) -> None:
        self.shutdown(cancel_futures=True)

    def is_set(self) -> bool:
        """The executor is its jobs' stop signal."""
        return self._leaving.is_set() or self._stop.is_set()

    def _run(self, job: Job, args: Sequence[Any], kwargs: dict[str, Any]) -> Any:
        latest: list[Any] = []

        def remember(update: Any) -> None:
            latest[:] = [update]

        crashes = 0
        while not self.is_set():
            try:
                return self._workers.run(job, args, kwargs, remember, self)
            except JobStopped:
                break
            except JobCrashed:
                crashes += 1
                if crashes == _ATTEMPTS:
                    raise
        if not latest:
            raise JobStopped
        return latest[0]


class Processes:
    """Child processes, started as they are needed. Each ends by itself if this process dies."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._own = threading.local()
        self._started: list[ChildProcess] = []

    def run(
        self, job: Job, args: Sequence[Any], kwargs: dict[str, Any], progress: Report, stop: StopSignal
    ) -> Any:
        child = getattr(self._own, "child", None)
        if child is None or not child.alive:
            child = self._own.child = ChildProcess([SOLVER_MODULE])
            self._started.append(child)
        return child.run(job, args, kwargs, progress, stop)

    def close(self) -> None:
        for child in self._started:
            child.close()


class Threads:
    """For small events. The solver is still a process of its own, so the solves do run side by side."""

    def __init__(self, count: int) -> None:
        self.count = count

    def run(
        self, job: Job, args: Sequence[Any], kwargs: dict[str, Any], progress: Report, stop: StopSignal
    ) -> Any:
        return job(*args, **kwargs, progress=progress, stop=stop)

    def close(self) -> None:
        pass


def open_executor(event: Event, stop: StopSignal, cluster: str | None = None) -> JobExecutor:
    """An executor fit for solves of this event. Nothing leaves the machine unless `cluster` is an address."""
    if cluster and cluster.strip():
        from solver_core.analysis.cluster import Cluster

        return JobExecutor(Cluster(cluster.strip()), stop)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    kind = Threads if _bid_count(event) <= _FEW_BIDS else Processes
    return JobExecutor(kind(min(cores, _MOST_PROCESSES)), stop)


def _bid_count(event: Event) -> int:
    return sum(
        sum(len(offer.intervals) for offer in supplier.offers)
        + sum(len(level.lines) for bundle in supplier.bundles for level in bundle.levels)
        for supplier in event.suppliers.values()
    )
