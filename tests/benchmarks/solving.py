"""Times the search. Run from the project's root, on a quiet machine; each part prints a Markdown table.

python -m tests.benchmarks.solving volume [--seed N] [--cap S] [EVENT ...]
python -m tests.benchmarks.solving seeds [--seed N]
python -m tests.benchmarks.solving tender [--seed N] [EVENT ...]
python -m tests.benchmarks.solving growth [--seed N]
python -m tests.benchmarks.solving random [--first N] [--count N] [--limit S] [--busy] [--quick]
python -m tests.benchmarks.solving shapes [--seed N] [--shape NAME] [--only SIDE] [--limit S] [EVENT ...]
"""

import argparse
from pathlib import Path

from tests.benchmarks import solving_tuned, solving_usual
from tests.benchmarks.shapes import SHAPES


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parts = parser.add_subparsers(required=True, metavar="PART")

    def add(part, seeded=True, takes_events=False):
        options = parts.add_parser(part.__name__, help=part.__doc__, description=part.__doc__)
        options.set_defaults(part=part)
        if seeded:
            options.add_argument("--seed", type=int, default=1)
        if takes_events:
            options.add_argument("events", nargs="*", type=Path, help="to use instead of generated ones")
        return options

    volume = add(solving_tuned.volume, takes_events=True)
    volume.add_argument("--cap", type=float, default=60, help="the most seconds for a textbook solve")
    add(solving_tuned.seeds)
    add(solving_tuned.tender, takes_events=True)
    add(solving_tuned.growth)
    random = add(solving_usual.random, seeded=False)
    random.add_argument("--first", type=int, default=1, help="the first seed")
    random.add_argument("--count", type=int, default=60)
    random.add_argument("--limit", type=float, help="seconds for each tender: 10, or 60 with --busy")
    random.add_argument(
        "--busy", action="store_true", help="share one core with two busy processes; stop at the first award"
    )
    random.add_argument("--quick", action="store_true", help="stop each tender once its gap is under 2%%")
    shapes = add(solving_usual.shapes, takes_events=True)
    shapes.add_argument("--shape", action="append", choices=SHAPES, help="only this one; may be repeated")
    shapes.add_argument("--only", choices=["procure", "highs"], help="run one side")
    shapes.add_argument("--limit", type=float, default=60, help="seconds for each side")
    return parser.parse_args()


if __name__ == "__main__":
    arguments = parse_arguments()
    arguments.part(arguments)
