"""What the commands that run many solves share."""

import argparse
import sys
from collections.abc import Iterable

from solver_core.cli.output import printable


def add_cluster_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cluster",
        metavar="ADDRESS",
        help="send the bids to this Dask cluster and solve there, such as tcp://host:8786",
    )


def print_notices(notices: Iterable[str]) -> None:
    for notice in dict.fromkeys(notices):
        print(printable(notice), file=sys.stderr)
