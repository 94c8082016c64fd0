"""A virtual environment that makes and mends itself."""

import hashlib
import importlib.util
import os
import subprocess
import sys
import venv
from pathlib import Path

from installer.system_packages import install

ROOT = Path(__file__).resolve().parents[1]


def without_python_settings() -> dict[str, str]:
    """The process's environment, less what would let a program import from outside its own installation."""
    return {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONHOME")}


class Environment:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.python = self.program("python")

    def program(self, name: str) -> Path:
        return self.folder / (f"Scripts/{name}.exe" if sys.platform == "win32" else f"bin/{name}")

    def ensure_checkout(self, extra: str = "") -> None:
        """Installs this checkout in editable form. With nothing missing, it needs no network."""
        record = self.folder / f"procure-{extra or 'base'}.installed"
        recorded = set(record.read_text(encoding="utf-8").splitlines()) if record.exists() else set()
        if recorded and recorded <= self._state() and self._runs("-c", ""):
            return
        self.install("--editable", f"{ROOT}[{extra}]" if extra else str(ROOT))
        record.write_text("\n".join(sorted(self._state())), encoding="utf-8")

    def install(self, *requirements: str) -> None:
        if not self._runs("-m", "pip", "--version"):
            self._create()
        print(f"Installing into {self.folder}. The first time takes a few minutes.", flush=True)
        pip = [str(self.python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        if subprocess.call([*pip, *requirements], env=without_python_settings()):
            sys.exit("The installation failed, as told above. Check the network, then run the command again.")

    def _create(self) -> None:
        if importlib.util.find_spec("ensurepip") is None:  # Debian and Ubuntu package it separately
            install([f"python3.{sys.version_info.minor}-venv"], [])
        # An interpreter that still runs lacks only pip, and keeps its packages.
        if self._runs("-c", "") and self._runs("-m", "ensurepip"):
            return
        was_made_here = (self.folder / "pyvenv.cfg").exists()
        venv.create(self.folder, clear=was_made_here, symlinks=sys.platform != "win32", with_pip=True)

    def _runs(self, *arguments: str) -> bool:
        try:
            return subprocess.run([self.python, *arguments], capture_output=True, check=False).returncode == 0
        except OSError:
            return False

    def _state(self) -> set[str]:
        """What was asked for, from where, and the packages that are present."""
        asked = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
        packages = "Lib/site-packages" if sys.platform == "win32" else "lib/python*/site-packages"
        return {asked, *(path.name for path in self.folder.glob(f"{packages}/*.dist-info"))}
