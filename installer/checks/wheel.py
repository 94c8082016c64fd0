"""Installs Procure as a wheel and from a git URL, and uses each from outside the checkout.

python -m installer.checks.wheel      with the Python that is to be tried; the git URL gives the last commit
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from installer.environment import ROOT, Environment, without_python_settings
from solver_core.shipped import MANUAL, samples

_INSPECT = """
import importlib, json, pkgutil, sys
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication
import procure_gui, solver_core
from solver_core import shipped

application = QApplication(["procure", "-platform", "offscreen"])
for package in (solver_core, procure_gui):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        if not module.name.endswith(("__main__", ".cluster")):  # the latter needs its extra
            importlib.import_module(module.name)
print(json.dumps({
    "samples": [str(sample.path) for sample in shipped.samples()],
    "manual": sorted(page.name for page in shipped.MANUAL.glob("*.md")),
    "icon": not QIcon(str(shipped.ICON)).pixmap(32).isNull(),
}))
"""


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="procure wheel ") as scratch:
        folder = Path(scratch).resolve()
        environment = Environment(folder / "environment")
        environment.install(f"git+{ROOT.as_uri()}")
        _try(environment, "pip install from git")
        _output(environment, "python", "-m", "pip", "uninstall", "--yes", "procure")
        _output(environment, "python", "-m", "pip", "wheel", "--no-deps", "-w", str(folder), str(ROOT))
        environment.install(str(next(folder.glob("procure-*.whl"))))
        _try(environment, "The wheel")


def _try(environment: Environment, what: str) -> None:
    found = json.loads(_output(environment, "python", "-c", _INSPECT))
    paths = [Path(path) for path in found["samples"]]
    facts = {
        "holds every sample": [path.name for path in paths] == [sample.path.name for sample in samples()],
        "uses its own files": all(path.is_relative_to(environment.folder) for path in paths),
        "holds the manual": found["manual"] == sorted(page.name for page in MANUAL.glob("*.md")),
        "holds the icon": found["icon"],
        "has the window's command": environment.program("procure-gui").exists(),
    }
    for solver in ("cbc", "highs") if paths else ():
        answer = json.loads(
            _output(environment, "procure", "solve", str(paths[0]), "--json", "--solver", solver)
        )
        facts[f"solves with {solver}"] = (answer["status"], answer["solver"]) == ("optimal", solver)
    if failed := [fact for fact, holds in facts.items() if not holds]:
        sys.exit(f"{what} fails these checks: {', '.join(failed)}.")
    print(f"{what} works on Python {sys.version.split()[0]}.")


def _output(environment: Environment, program: str, *arguments: str) -> str:
    command = [str(environment.program(program)), *arguments]
    return subprocess.check_output(command, cwd=environment.folder, env=without_python_settings(), text=True)


if __name__ == "__main__":
    main()
