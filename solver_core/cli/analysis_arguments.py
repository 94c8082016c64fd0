"""What the commands that run many solves share."""

import argparse
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from solver_core.cli.output import printable

if TYPE_CHECKING:
    import pandas as pd


def add_cluster_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cluster",
        metavar="ADDRESS",
        help="send the bids to this Dask cluster and solve there, such as tcp://host:8786",
    )


def prepare_folder(arguments: argparse.Namespace) -> None:
    """Fails before the search, not after it."""
    if arguments.out:
        arguments.out.mkdir(parents=True, exist_ok=True)


def write_frames(arguments: argparse.Namespace, frames: Mapping[str, "pd.DataFrame"]) -> None:
    from solver_core.reports.csv_files import write_csv_reports

    if arguments.out:
        write_csv_reports(frames, arguments.out, arguments.decimal_comma)
        print(f"The reports are in {printable(arguments.out.resolve())}", file=sys.stderr)


def print_notices(notices: Iterable[str]) -> None:
    for notice in dict.fromkeys(notices):
        print(printable(notice), file=sys.stderr)
