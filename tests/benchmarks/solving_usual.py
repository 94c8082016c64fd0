"""The parts of the solving benchmark that use random tenders and the usual shapes."""

import math
import os
import statistics
import subprocess
import sys
from contextlib import contextmanager, nullcontext
from functools import partial

import psutil

from solver_core.optimize.options import Options
from tests.benchmarks.random_tenders import describe, random_tender
from tests.benchmarks.runs import event_from, header, named_events, row, run, shown
from tests.benchmarks.shapes import SHAPES
from tests.benchmarks.textbook_highs import run_baseline

PROMPT_SECONDS = 5
GOOD_GAP = 0.02
EARLY_SECONDS = 10

_SPIN = "import os, sys\nwhile os.getppid() == int(sys.argv[1]): sum(range(100_000))"


@contextmanager
def busy_core():
    """Pins this process, and those that it starts, to one core that two others keep busy."""
    process = psutil.Process()
    cores, spinners = process.cpu_affinity(), []
    process.cpu_affinity(cores[-1:])
    try:
        for _ in range(2):
            # Linux can share time out by session, and the search has a session of its own.
            command = [sys.executable, "-c", _SPIN, str(os.getpid())]
            spinners.append(subprocess.Popen(command, start_new_session=True))
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()
        process.cpu_affinity(cores)


def random(arguments):
    """Random tenders: how soon each has an award, and the gap proven at the limit."""
    busy = arguments.busy
    limit = arguments.limit or (60 if busy else 10)
    options = Options(time_limit=limit, cores=1) if busy else Options(time_limit=limit)
    header("seed", "first award, s", "cost", "proven gap", "status", "ended after, s", "peak MB", "tender")
    runs = {}
    for seed in range(arguments.first, arguments.first + arguments.count):
        event = event_from(random_tender(seed))
        with busy_core() if busy else nullcontext():
            runs[seed] = timed = run(event, options, math.inf if busy else GOOD_GAP * arguments.quick)
        result = timed.first_award if busy else timed.at(limit)
        row(
            seed,
            shown(timed.first_award.seconds, ".1f"),
            shown(result.cost, ",.0f"),
            shown(result.gap, ".2%"),
            timed.last.status,
            f"{timed.last.seconds:.1f}",
            f"{timed.megabytes:.0f}",
            describe(seed),
        )
    print()
    waits = {seed: one.first_award.seconds for seed, one in runs.items()}
    for seconds in sorted({limit} if busy else {min(PROMPT_SECONDS, limit), limit}):
        _tally(f"An award within {seconds:g} s", {seed: wait <= seconds for seed, wait in waits.items()})
    _spread("Seconds to the first award", waits.values(), ".1f")
    if not busy:
        gaps = {seed: one.at(limit).gap for seed, one in runs.items()}
        _tally(
            f"A gap under {GOOD_GAP:.0%} at {limit:g} s", {seed: gap < GOOD_GAP for seed, gap in gaps.items()}
        )
        if not arguments.quick:
            _spread("Proven gap", gaps.values(), ".2%")
    _spread("Peak MB", [one.megabytes for one in runs.values()], ".0f")


def shapes(arguments):
    """Usual shapes: the cost early and at the limit, beside HiGHS on the textbook model."""
    limit, ours, theirs = arguments.limit, arguments.only != "highs", arguments.only != "procure"
    makers = {name: partial(SHAPES[name], arguments.seed) for name in arguments.shape or SHAPES}
    times = sorted({min(EARLY_SECONDS, limit), limit})
    our_columns = [
        "first award, s",
        *(f"cost at {one:g} s" for one in times),
        "proven gap",
        "status",
        "peak MB",
    ]
    their_columns = [f"HiGHS at {limit:g} s", "its gap", "failed the audit"]
    header("shape", *our_columns * ours, *their_columns * theirs, *["against HiGHS"] * (ours and theirs))
    our_costs, their_costs = {}, {}
    for name, event in named_events(arguments.events, makers):
        cells = []
        if ours:
            timed = run(event, Options(time_limit=limit))
            our_costs[name] = timed.at(limit).cost
            cells += [
                shown(timed.first_award.seconds, ".1f"),
                *(shown(timed.at(seconds).cost, ",.0f") for seconds in times),
                shown(timed.at(limit).gap, ".2%"),
                timed.last.status,
                f"{timed.megabytes:.0f}",
            ]
        if theirs:
            baseline = run_baseline(event, limit)
            their_costs[name] = baseline.cost
            gap = max(0, 1 - baseline.bound / baseline.cost) if baseline.award else math.inf
            cells += [shown(baseline.cost, ",.0f"), shown(gap, ".2%"), baseline.rejected]
        if ours and theirs:
            cells.append(shown(our_costs[name] / baseline.cost - 1, "+.4%") if baseline.award else "")
        row(name, *cells)
    print()
    for who, costs in (("Procure", our_costs), ("HiGHS", their_costs)):
        if costs:
            _tally(f"{who} has an award", {name: cost < math.inf for name, cost in costs.items()})
    if ours and theirs:
        tolerance = 1 + Options().gap  # both stop once they have proven this much
        passed = {
            name: cost < math.inf and cost <= their_costs[name] * tolerance
            for name, cost in our_costs.items()
        }
        _tally("Procure is no dearer than HiGHS", passed)


def _tally(what, passed):
    missed = [str(name) for name, did in passed.items() if not did]
    names = f" (not {', '.join(missed)})" if missed else ""
    print(f"{what}: {len(passed) - len(missed)} of {len(passed)}{names}")


def _spread(what, numbers, form):
    print(f"{what}: median {shown(statistics.median(numbers), form)}, worst {shown(max(numbers), form)}")
