"""Parses the command line, runs the command, and turns every failure into a message and an exit code."""

import argparse
import gc
import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from solver_core.cli import commands
from solver_core.cli.output import BAD_INPUT, FAILED, STOPPED, print_json, print_problems, problems_json
from solver_core.event.problems import InputError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message}. See "{self.prog} --help".')


def main(words: Sequence[str]) -> int:
    parser = _Parser(prog="procure", description="Finds the cheapest award of a tender.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"procure {version('procure')}")
    subcommands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(subcommands)
    try:
        arguments = parser.parse_args(words or ["--help"])
        return int(arguments.run(arguments))
    except InputError as error:
        return _fail(error, BAD_INPUT, words)
    except BrokenPipeError:
        return FAILED
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        advice = "Check the path and its permissions, and close the file if it is open elsewhere."
        return _fail(InputError(f"{where}{error.strerror or error}. {advice}"), BAD_INPUT, words)
    except KeyboardInterrupt:
        return _fail(InputError("Stopped."), STOPPED, words)
    except Exception as error:
        return _fail(
            InputError(f"Procure failed unexpectedly ({type(error).__name__}): {error}"), FAILED, words
        )


def _fail(error: InputError, code: int, words: Sequence[str]) -> int:
    print_problems(error.problems, sys.stderr)
    if "--json" in words:
        print_json({"problems": problems_json(error.problems)})
    return code


def run() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name must not crash a narrow code page
    gc.set_threshold(500_000)  # reading makes a million small objects, and none of them is garbage
    code = main(sys.argv[1:])
    gc.freeze()  # spares the last collection
    sys.exit(code)
