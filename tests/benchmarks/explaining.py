"""Times the full explanation of each sample. Usage: python -m tests.benchmarks.explaining [EVENT ...]"""

import os
import sys
import time
from pathlib import Path

from solver_core.analysis.explain import explain
from solver_core.jobs.signals import NeverStop
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from solver_core.project.open import open_tables
from solver_core.shipped import samples

TARGET_SECONDS = 10


def answers(found):
    groups = found.without_rule, found.losers, found.without_winner, found.points
    return sum(answer is not None for group in groups for answer in group.values())


def row(path):
    """The time runs from the loaded event, and includes finding the award."""
    event = open_tables(path).check().require_event()
    if event.products:
        return None
    started, used, arrivals = time.monotonic(), sum(os.times()[:4]), []

    def note(so_far):
        if any(so_far.without_rule.values()) or any(so_far.losers.values()):
            arrivals.append(time.monotonic() - started)

    found = explain(event, solve(event), Options(), progress=note, stop=NeverStop())
    seconds, cpu = time.monotonic() - started, sum(os.times()[:4]) - used
    first, proven = min(arrivals, default=seconds), "yes" if found.settled else "no"
    times = f"{first:.2f} | {seconds:.1f} | {cpu:.1f} | {TARGET_SECONDS}"
    return f"| {path.name} | {answers(found)} | {proven} | {times} |"


def main():
    print("| Event | Answers | All proven | First answer (s) | All (s) | CPU (s) | Target (s) |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: |")
    for path in [Path(name) for name in sys.argv[1:]] or [sample.path for sample in samples()]:
        if line := row(path):
            print(line, flush=True)


if __name__ == "__main__":
    main()
