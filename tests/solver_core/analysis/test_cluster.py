import socket
import threading

import pytest

from solver_core.analysis.executor import open_executor
from solver_core.analysis.explain import explain
from solver_core.event.check import check_tables
from solver_core.event.problems import InputError
from solver_core.jobs.signals import NeverStop
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.solver_core.analysis import workloads
from tests.solver_core.analysis.workloads import QUIETLY, fasteners, wait_until

distributed = pytest.importorskip("distributed")
EVENT = check_tables(fasteners(rules="rule,measure,max / One,supplier_count,1")).event


def local_cluster(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
    )


@pytest.fixture(scope="module")
def address():
    with local_cluster(1) as cluster:
        yield cluster.scheduler_address


def test_a_cluster_gives_the_same_explanation_as_this_computer(address):
    base = solve(EVENT)
    assert explain(EVENT, base, Options(), address, **QUIETLY) == explain(EVENT, base, Options(), **QUIETLY)


def test_a_solve_survives_the_death_of_its_worker(address, tmp_path):
    with open_executor(EVENT, NeverStop(), address) as executor:
        result = executor.submit(workloads.die_once, tmp_path / "died", solve, EVENT).result()
        assert executor.submit(workloads.own_pid).result() != int((tmp_path / "died").read_text())
    assert (result.status, result.award.total_cost) == ("optimal", 191)


def test_stop_reaches_a_job_on_the_cluster(address, tmp_path):
    stop, marker = threading.Event(), tmp_path / "running"
    with open_executor(EVENT, stop, address) as executor:
        executor.submit(workloads.run_until_stopped, marker)
        wait_until(marker.exists)
        stop.set()
    wait_until(lambda: not marker.exists())


def test_a_cluster_without_workers_is_named(monkeypatch):
    monkeypatch.setattr("solver_core.analysis.cluster._SECONDS_WITHOUT_WORKERS", 0.1)
    with (
        local_cluster(0) as cluster,
        open_executor(EVENT, NeverStop(), cluster.scheduler_address) as executor,
        pytest.raises(InputError, match="has no workers"),
    ):
        executor.submit(workloads.own_pid).result()


def test_an_address_where_no_cluster_answers_is_named(monkeypatch):
    monkeypatch.setattr("solver_core.analysis.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f'"{address}" cannot be reached'):
            open_executor(EVENT, NeverStop(), address)


@pytest.mark.parametrize(
    "address", ["127.0.0.1", "tpc://127.0.0.1:0", "tcp://127.0.0.1:port", "tls://127.0.0.1:0"]
)
def test_an_unusable_address_is_refused_before_any_connection(address, monkeypatch):
    monkeypatch.setattr(distributed, "Client", lambda *_, **__: pytest.fail("it tried to connect"))
    with pytest.raises(InputError, match="such as tcp://host:8786"):
        open_executor(EVENT, NeverStop(), address)
