"""Jobs for the executor's tests, in a module that workers can import, and the events that the tests share."""

import os
import time
from pathlib import Path

from solver_core.analysis.executor import JobExecutor, Processes
from solver_core.jobs.signals import NeverStop
from tests.events import tables_of

QUIETLY = {"progress": lambda _: None, "stop": NeverStop()}
PATIENCE = 120


def fasteners(**tables):
    """Alder is cheapest for bolts and Birch for nuts, at 172 in all. Cedar is dearer for both."""
    usual = {
        "items": "item,quantity / Bolt,10 / Nut,10",
        "prices": "supplier,item,unit_price / Alder,Bolt,10 / Alder,Nut,9 / Birch,Bolt,12 / Birch,Nut,7"
        " / Cedar,Bolt,13 / Cedar,Nut,11",
        "suppliers": "supplier,fixed_cost,tags / Alder,1,incumbent / Birch,1 / Cedar,1",
    }
    return tables_of(**usual | tables)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def own_pid(*, progress, stop):
    return os.getpid()


def die_once(marker, job, *args, progress, stop):
    if not Path(marker).exists():
        Path(marker).write_text(str(os.getpid()))
        os._exit(9)
    return job(*args, progress=progress, stop=stop)


def always_die(*, progress, stop):
    os._exit(9)


def run_until_stopped(marker, *, progress, stop):
    Path(marker).write_text(str(os.getpid()))
    wait_until(stop.is_set)
    Path(marker).unlink()
    return "stopped"


def ignore_stop(marker, *, progress, stop):
    progress("so far")
    Path(marker).write_text(str(os.getpid()))
    time.sleep(PATIENCE)


def keep_a_worker_busy(marker, *, progress, stop):
    with JobExecutor(Processes(1), stop) as executor:
        executor.submit(ignore_stop, marker).result()
