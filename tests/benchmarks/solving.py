"""Times the search. Run from the project's root, on a quiet machine; each part prints a Markdown table.

python -m tests.benchmarks.solving volume [--seed N] [--cap SECONDS] [EVENT ...]
python -m tests.benchmarks.solving seeds [--seed N]
python -m tests.benchmarks.solving tender [--seed N] [EVENT ...]
python -m tests.benchmarks.solving growth [--seed N]
"""

import argparse
import itertools
import math
import statistics
import threading
from contextlib import closing
from pathlib import Path

import psutil

from solver_core.event.check import check_tables
from solver_core.jobs.signals import NeverStop
from solver_core.jobs.supervisor import ChildProcess
from solver_core.optimize.options import Options
from solver_core.optimize.supervised import SOLVER_MODULE, solve_in_child
from solver_core.project.open import open_tables
from tests.benchmarks.generators import VOLUME_VARIANTS, tender_event, volume_event
from tests.benchmarks.textbook import ENGINES, time_textbook


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def run(event, options):
    """Solves as the command does. Gives the result, its snapshots, and the peak MB of all processes."""
    snapshots, done, peak = [], threading.Event(), [0]

    def watch():
        while not done.wait(0.5):
            try:
                processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
                peak[0] = max(peak[0], sum(process.memory_info().rss for process in processes))
            except psutil.Error:
                continue

    threading.Thread(target=watch, daemon=True).start()
    with closing(ChildProcess([SOLVER_MODULE])) as child:
        result = solve_in_child(child, event, options, None, snapshots.append, NeverStop())
    done.set()
    return result, [*(one for one in snapshots if one.award), result], peak[0] / 1e6


def events(arguments, generated):
    for path in arguments.events:
        yield path.name, open_tables(path).check().require_event()
    for name, make in [] if arguments.events else generated:
        yield name, check_tables(make()).require_event()


def volume(arguments):
    generated = [
        (f"{kind} {variant}", lambda kind=kind, variant=variant: volume_event(kind, variant, arguments.seed))
        for kind in "RS"
        for variant in VOLUME_VARIANTS
    ]
    engines = list(reversed(ENGINES))
    header("event", "Procure, s", *(f"{engine}, s" for engine in engines), "times faster")
    ratios, capped = [], False
    for name, event in events(arguments, generated):
        result = run(event, Options())[0]
        assert result.status == "optimal", name
        fastest, proven, cells = arguments.cap, False, []
        for engine in engines:  # none needs to run for longer than the fastest so far
            seconds, cost = time_textbook(event, engine, fastest)
            assert cost is None or math.isclose(cost, result.award.total_cost, rel_tol=3e-6), (
                name,
                engine,
                cost,
            )
            cells.append(f"> {fastest:.1f}" if cost is None else f"{seconds:.1f}")
            fastest, proven = (fastest, proven) if cost is None else (seconds, True)
        ratios.append(fastest / result.seconds)
        capped |= not proven
        row(name, f"{result.seconds:.2f}", *cells, f"{'' if proven else '> '}{ratios[-1]:.0f}")
    row("geometric mean", *[""] * 4, f"{'> ' if capped else ''}{statistics.geometric_mean(ratios):.0f}")


def seeds(arguments):
    header("event", "median, s", "slowest, s")
    for kind, variant in itertools.product("RS", VOLUME_VARIANTS):
        tables = (volume_event(kind, variant, seed) for seed in range(arguments.seed, arguments.seed + 5))
        results = [run(check_tables(one).require_event(), Options())[0] for one in tables]
        assert all(result.status == "optimal" for result in results), (kind, variant)
        times = [result.seconds for result in results]
        row(f"{kind} {variant}", f"{statistics.median(times):.2f}", f"{max(times):.2f}")


def tender(arguments):
    generated = [
        (f"{suppliers} × {items}", lambda size=(suppliers, items): tender_event(*size, arguments.seed))
        for suppliers, items in ((12, 60), (20, 200), (50, 1000))
    ]
    header("event", "first award, s", "cost at 10 s", "final cost", "proven gap", "ended after, s", "peak MB")
    for name, event in events(arguments, generated):
        result, snapshots, megabytes = run(event, Options())
        early = min((one.award.total_cost for one in snapshots if one.seconds <= 10), default=math.nan)
        costs = f"{early:,.0f}", f"{result.award.total_cost:,.0f}"
        row(
            name,
            f"{snapshots[0].seconds:.1f}",
            *costs,
            f"{result.gap:.2%}",
            f"{result.seconds:.1f}",
            f"{megabytes:.0f}",
        )


def growth(arguments):
    header("suppliers × items", "volume S, proven, s", "tender, first award, s", "tender, proven to 1%, s")
    for size in ((12, 50), (25, 50), (50, 50), (25, 200), (50, 200), (100, 200), (50, 800)):
        proven = run(
            check_tables(volume_event("S", "basic", arguments.seed, *size)).require_event(), Options()
        )[0]
        near, snapshots, _ = run(
            check_tables(tender_event(*size, arguments.seed)).require_event(), Options(gap=0.01)
        )
        times = [
            f"{one.seconds:.1f}" if one.status == "optimal" else f"> 60 ({one.gap:.2%})"
            for one in (proven, near)
        ]
        row("{} × {}".format(*size), times[0], f"{snapshots[0].seconds:.1f}", times[1])


if __name__ == "__main__":
    parts = {"volume": volume, "seeds": seeds, "tender": tender, "growth": growth}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("events", nargs="*", type=Path, help="event folders to use instead of generated ones")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cap", type=float, default=60, help="the most seconds for a textbook solve")
    given = parser.parse_intermixed_args()
    parts[given.part](given)
