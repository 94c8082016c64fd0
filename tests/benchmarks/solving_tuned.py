"""The parts of the solving benchmark that use the two families of `generators`."""

import itertools
import math
import statistics
from functools import partial

from solver_core.optimize.options import Options
from tests.benchmarks.generators import VOLUME_VARIANTS, tender_event, volume_event
from tests.benchmarks.runs import event_from, header, named_events, row, run, shown
from tests.benchmarks.textbook import ENGINES, time_textbook


def volume(arguments):
    """Volume intervals: seconds to the proven optimum, beside three engines on the textbook model."""
    makers = {
        f"{kind} {variant}": partial(volume_event, kind, variant, arguments.seed)
        for kind, variant in itertools.product("RS", VOLUME_VARIANTS)
    }
    engines = list(reversed(ENGINES))
    header("event", "Procure, s", *(f"{engine}, s" for engine in engines), "times faster")
    ratios, capped = [], False
    for name, event in named_events(arguments.events, makers):
        result = run(event, Options()).last
        assert result.status == "optimal", name
        fastest, proven, cells = arguments.cap, False, []
        for engine in engines:  # none needs to run for longer than the fastest so far
            seconds, cost = time_textbook(event, engine, fastest)
            assert cost is None or math.isclose(cost, result.cost, rel_tol=3e-6), (name, engine, cost)
            cells.append(f"> {fastest:.1f}" if cost is None else f"{seconds:.1f}")
            fastest, proven = (fastest, proven) if cost is None else (seconds, True)
        ratios.append(fastest / result.seconds)
        capped |= not proven
        row(name, f"{result.seconds:.2f}", *cells, f"{'' if proven else '> '}{ratios[-1]:.0f}")
    row("geometric mean", *[""] * 4, f"{'> ' if capped else ''}{statistics.geometric_mean(ratios):.0f}")


def seeds(arguments):
    """Volume intervals: the spread of times over five seeds."""
    header("event", "median, s", "slowest, s")
    for kind, variant in itertools.product("RS", VOLUME_VARIANTS):
        tables = (volume_event(kind, variant, seed) for seed in range(arguments.seed, arguments.seed + 5))
        results = [run(event_from(one), Options()).last for one in tables]
        assert all(result.status == "optimal" for result in results), (kind, variant)
        times = [result.seconds for result in results]
        row(f"{kind} {variant}", f"{statistics.median(times):.2f}", f"{max(times):.2f}")


def tender(arguments):
    """Tenders of three sizes: first award, costs, gap and memory."""
    makers = {
        f"{suppliers} × {items}": partial(tender_event, suppliers, items, arguments.seed)
        for suppliers, items in ((12, 60), (20, 200), (50, 1000))
    }
    header("event", "first award, s", "cost at 10 s", "final cost", "proven gap", "ended after, s", "peak MB")
    for name, event in named_events(arguments.events, makers):
        timed = run(event, Options())
        row(
            name,
            shown(timed.first_award.seconds, ".1f"),
            shown(timed.at(10).cost, ",.0f"),
            shown(timed.last.cost, ",.0f"),
            shown(timed.last.gap, ".2%"),
            f"{timed.last.seconds:.1f}",
            f"{timed.megabytes:.0f}",
        )


def growth(arguments):
    """How time grows with suppliers and items."""
    header("suppliers × items", "volume S, proven, s", "tender, first award, s", "tender, proven to 1%, s")
    for size in ((12, 50), (25, 50), (50, 50), (25, 200), (50, 200), (100, 200), (50, 800)):
        proven = run(event_from(volume_event("S", "basic", arguments.seed, *size)), Options())
        near = run(event_from(tender_event(*size, arguments.seed)), Options(gap=0.01))
        times = [
            f"{one.seconds:.1f}" if one.status == "optimal" else f"> 60 ({shown(one.gap, '.2%')})"
            for one in (proven.last, near.last)
        ]
        row("{} × {}".format(*size), times[0], shown(near.first_award.seconds, ".1f"), times[1])
