import os
import subprocess
import sys
import threading
import time
from contextlib import closing

import psutil
import pytest

from solver_core.event.problems import InputError
from solver_core.jobs.signals import NeverStop
from solver_core.jobs.supervisor import ChildProcess, JobCrashed, JobStopped


def count_to(last, progress, stop):
    print("a stray print")
    for number in range(last):
        progress(number)
    return last


def refuse(progress, stop):
    raise InputError("No.")


def ignore_stop(progress, stop):
    progress(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"]).pid)
    time.sleep(300)


def crash(progress, stop):
    os._exit(9)


def assert_ends(pid):
    for _ in range(3000):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.01)
    pytest.fail(f"process {pid} is still running")


@pytest.fixture
def child():
    with closing(ChildProcess()) as process:
        yield process


def test_a_child_reports_progress_passes_errors_on_and_serves_again(child):
    seen = []
    with pytest.raises(InputError, match="No"):
        child.run(refuse, (), {}, seen.append, NeverStop())
    assert child.run(count_to, (3,), {}, seen.append, NeverStop()) == 3
    assert seen == [0, 1, 2]


def test_a_job_that_ignores_stop_is_ended_with_its_own_children(child):
    stop, started = threading.Event(), []
    with pytest.raises(JobStopped):
        child.run(ignore_stop, (), {}, lambda pid: (started.append(pid), stop.set()), stop)
    assert not child.alive
    assert_ends(started[0])


def test_a_crash_is_reported(child):
    with pytest.raises(JobCrashed, match="code 9"):
        child.run(crash, (), {}, print, NeverStop())


def test_a_child_ends_when_its_parent_is_killed():
    script = "from solver_core.jobs.supervisor import *; print(ChildProcess().pid, flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as parent:
        child_pid = int(parent.stdout.readline())
        parent.kill()
    assert_ends(child_pid)
