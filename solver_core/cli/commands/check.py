"""`procure check`"""

import argparse
import sys

from solver_core.cli import arguments as shared
from solver_core.cli.output import BAD_INPUT, DONE, print_json, print_problems, problems_json
from solver_core.event.problems import InputError, has_errors
from solver_core.event.wording import counted


def register(commands: shared.Commands) -> None:
    shared.add_event_arguments(shared.add_command(commands, "check", "list every error and warning", run))


def run(arguments: argparse.Namespace) -> int:
    try:
        problems = shared.check_event(arguments).problems
    except InputError as error:
        problems = error.problems
    if arguments.json:
        print_json({"problems": problems_json(problems)})
    else:
        print_problems(problems, sys.stdout)
        errors = sum(problem.severity == "error" for problem in problems)
        print(f"{counted(errors, 'error')}, {counted(len(problems) - errors, 'warning')}.")
    return BAD_INPUT if has_errors(problems) else DONE
