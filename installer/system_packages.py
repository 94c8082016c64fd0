"""What Linux must provide and pip cannot: Qt's libraries, a font, and a few tools."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

# Each library with its Debian package.
DRAWING = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
FONT_PACKAGE = "fonts-dejavu-core"
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def ensure_qt_runs(libraries: Mapping[str, str]) -> None:
    if sys.platform != "linux":
        return
    missing = [name for name in libraries if not _loads(name)]
    debian = [libraries[name] for name in missing]
    rpm = [f"{name}()(64bit)" for name in missing]
    if not _has_font():
        debian.append(FONT_PACKAGE)
        rpm.append("font(dejavusans)")
    if debian:
        install(debian, rpm)


def ensure_packages(programs: Mapping[str, str]) -> None:
    """`programs` gives each program's Debian package."""
    missing = [name for name in programs if sys.platform == "linux" and not shutil.which(name)]
    if missing:
        install([programs[name] for name in missing], [f"/usr/bin/{name}" for name in missing])


def install(debian: Sequence[str], rpm: Sequence[str]) -> None:
    """Installs the packages as root. Anyone else gets the one line that does, and the program ends."""
    if shutil.which("apt-get"):
        steps = [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *debian]]
    elif rpm and (manager := next(filter(shutil.which, ("dnf", "zypper")), None)):
        steps = [[manager, "install", "-y", *rpm]]
    else:
        sys.exit(f"Install what Debian calls {', '.join(debian)}, then run this command again.")
    if _is_root():
        print(f"Installing system packages: {', '.join(debian)}", flush=True)
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        # Only the last step counts: one unreachable source fails the update but need not stop the install.
        if not [subprocess.call(step, env=quiet, stdout=subprocess.DEVNULL) for step in steps][-1]:
            return
    line = " && ".join(shlex.join(step if _is_root() else ["sudo", *step]) for step in steps)
    sys.exit(f"Some system packages are missing. Run this line, then the same command again:\n\n{line}\n")


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    return any(any(Path(folder).expanduser().rglob("*.[ot]t[fc]")) for folder in _FONT_FOLDERS)
