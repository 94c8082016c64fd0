"""Installs a Linux build and tries it as a new user would: no Python, and an awkward home folder.

python -m installer.checks.new_user dist/procure-*.deb       as root; it is removed again afterwards
python -m installer.checks.new_user dist/procure-*.tar.gz    as anyone
"""

import csv
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from installer.checks.screen import Screen, virtual_screen, wait_for
from solver_core.shipped import FIRST_SAMPLE, RESOURCES

_NOBODY = 65534
_SEARCH_SECONDS = 5  # before Stop is pressed


def main(package: Path) -> None:
    print(f"Download: {package.stat().st_size / 1e6:.0f} MB", flush=True)
    with tempfile.TemporaryDirectory() as scratch, virtual_screen() as screen:
        Path(scratch).chmod(0o755)
        user = NewUser(Path(scratch, "Zoë Müller"), screen)
        with _installed(package, user.home) as application:
            resources = application / "_internal/solver_core/resources"
            sample = resources / FIRST_SAMPLE.relative_to(RESOURCES)
            _require((application / "licences/CBC").is_dir(), "The third-party licences are included")
            cost = _try_command_line(user, application / "procure", sample)
            _try_sample(user, application / "procure-gui", sample, cost)
            _try_stop(user, application / "procure-gui")
    print("The new user had no trouble.")


class NewUser:
    def __init__(self, home: Path, screen: Screen) -> None:
        self.home, self.screen = home, screen
        (home / "temporary files").mkdir(parents=True)
        variables = {"HOME": home, "TMPDIR": home / "temporary files", "PATH": home / "no programs"}
        self.start_options: dict[str, Any] = {
            "cwd": home,
            "env": {"LANG": "C.UTF-8", "DISPLAY": screen.display, **variables},
        }
        if os.geteuid() == 0:  # root would not notice a wrong permission
            self.start_options |= {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
            for folder in (home, *home.iterdir()):
                os.chown(folder, _NOBODY, _NOBODY)

    @contextmanager
    def window_on(self, program: Path, event: Path) -> Iterator[str]:
        started = time.monotonic()
        with subprocess.Popen([program, event], **self.start_options) as process:
            try:
                window = wait_for("the window", lambda: self.screen.window(". Procure$"))
                print(f"The window appeared after {time.monotonic() - started:.1f} s", flush=True)
                time.sleep(1)
                wait_for("the event to open", self._is_idle)
                yield window
                self.screen.press(window, "ctrl+q")
                wait_for("the window to close", lambda: self._has_quit(process))
                _require(process.returncode == 0, "Quit ends the program cleanly")
                wait_for("its processes to end", lambda: not self._processes())
            finally:
                process.kill()

    def export(self, window: str, name: str) -> dict[str, str]:
        """Exports into a new folder, and gives the summary's figures."""
        wait_for("the search to end", self._is_idle)
        self.screen.press(window, "ctrl+e")
        dialog = wait_for("the export dialog", lambda: self.screen.window("^Export reports$"))
        self.screen.press(dialog, "ctrl+a")
        self.screen.type(dialog, f"~/{name}")
        self.screen.press(dialog, "Return")
        wait_for("the export to end", lambda: not self.screen.window("^Export reports$"))
        kinds = {path.suffix for path in (self.home / name).glob("*")}
        _require(kinds >= {".csv", ".xlsx", ".pdf"}, "Export writes CSV files, a workbook and a PDF")
        with (self.home / name / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row[0]: row[1] for row in csv.reader(file)}

    def processor_seconds(self) -> float:
        ticks = 0
        for process in self._processes():
            with suppress(OSError):
                ticks += sum(map(int, (process / "stat").read_text().rpartition(")")[2].split()[11:15]))
        return ticks / os.sysconf("SC_CLK_TCK")

    def _is_idle(self) -> bool:
        before = self.processor_seconds()
        time.sleep(1)
        return abs(self.processor_seconds() - before) < 0.03

    def _has_quit(self, process: subprocess.Popen[bytes]) -> bool:
        if question := self.screen.window("^Procure$"):
            self.screen.press(question, "Tab", "space")  # Don't save
        return process.poll() is not None

    def _processes(self) -> list[Path]:
        """Those that work in this user's home folder."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if (process / "cwd").readlink().is_relative_to(self.home):
                    found.append(process)
        return found


@contextmanager
def _installed(package: Path, home: Path) -> Iterator[Path]:
    if package.suffix != ".deb":
        subprocess.run(["tar", "-xzf", package, "-C", home], check=True)
        yield home / "procure"
        return
    if os.geteuid() != 0 or Path("/opt/procure").exists():
        sys.exit("Try a .deb as root, on a machine where Procure is not installed. Or give the .tar.gz.")
    apt = ["apt-get", "--yes", "-qq", "--no-install-recommends"]
    subprocess.run([*apt, "install", package.resolve()], check=True, stdout=subprocess.DEVNULL)
    try:
        entry = Path("/usr/share/applications/procure.desktop").read_text(encoding="utf-8")
        _require("application/x-procure" in entry, "The menu entry opens project files")
        _require(Path("/usr/share/icons/hicolor/256x256/apps/procure.png").is_file(), "The icon is installed")
        link = shutil.which("procure", path="/usr/bin")
        _require(bool(link) and subprocess.call([str(link), "--version"]) == 0, "The command is on the path")
        yield Path("/opt/procure")
    finally:
        subprocess.run([*apt, "purge", "procure"], check=True, stdout=subprocess.DEVNULL)


def _try_command_line(user: NewUser, program: Path, sample: Path) -> float:
    for solver in ("cbc", "highs"):
        command = [str(program), "solve", str(sample), "--solver", solver, "--json"]
        answer = json.loads(subprocess.check_output(command, **user.start_options))
        _require((answer["status"], answer["solver"]) == ("optimal", solver), f"{solver} solves the sample")
    return float(answer["total_cost"])


def _try_sample(user: NewUser, program: Path, sample: Path, cost: float) -> None:
    with user.window_on(program, sample) as window:
        user.screen.press(window, "F5")
        summary = user.export(window, "sample reports")
        _require((summary["status"], summary["solver"]) == ("optimal", "cbc"), "Optimise proves an award")
        _require(float(summary["total_cost"]) == cost, "Its cost is that of the command line")
        for page in range(1, 9):
            user.screen.press(window, f"ctrl+{page}")
        user.screen.press(window, "F1")
        user.screen.press(wait_for("the manual", lambda: user.screen.window("^Procure manual$")), "Escape")
        _require(not user.screen.window("^Procure$"), "Every page and the manual open without a fault")


def _try_stop(user: NewUser, program: Path) -> None:
    with user.window_on(program, _write_hard_event(user.home / "hard event")) as window:
        searched = user.processor_seconds() + _SEARCH_SECONDS
        started = time.monotonic()
        user.screen.press(window, "F5")
        wait_for("the search to get going", lambda: user.processor_seconds() > searched)
        user.screen.press(window, "shift+F5")
        summary = user.export(window, "stopped reports")
        _require(time.monotonic() - started < 60, "Stop ends the search before its time limit")
        _require(summary["status"] == "feasible", "The best award so far is kept")


def _write_hard_event(folder: Path) -> Path:
    """Packages that must add up to the need exactly: an award is easy to find, and the proof takes hours."""
    numbers = random.Random(1)
    packages = [[numbers.randint(1, 99) for _ in range(6)] for _ in range(50)]
    items = [f"Item {item},{sum(sizes) // 2},2\n" for item, sizes in enumerate(zip(*packages, strict=True))]
    bundles = [
        f"Supplier {number % 5},Package {number},Item {item},{size},{size},1\n"
        for number, sizes in enumerate(packages)
        for item, size in enumerate(sizes)
    ]
    folder.mkdir()
    (folder / "items.csv").write_text("".join(["item,quantity,outside_price\n", *items]))
    (folder / "bundles.csv").write_text(
        "".join(["supplier,bundle,item,min_qty,max_qty,unit_price\n", *bundles])
    )
    return folder


def _require(holds: bool, fact: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {fact}.")
    print(f"ok: {fact}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Ended early."))  # so that the package is still removed
    main(Path(sys.argv[1]))
