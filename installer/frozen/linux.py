"""Packs the frozen application as a portable archive and a Debian package."""

import os
import platform
import shutil
import subprocess
import tempfile
from importlib.metadata import metadata
from pathlib import Path

from installer.frozen.icons import write_icon
from installer.system_packages import FONT_PACKAGE
from solver_core.shipped import ICON

HERE = Path(__file__).parent
# What is not bundled: whatever must match the user's graphics driver and font settings.
_DEPENDS = (
    "libstdc++6",
    "libegl1",
    "libgl1",
    "libxcb1",
    "libwayland-client0",
    "libwayland-cursor0",
    "libwayland-egl1",
    "libx11-6",
    "libfontconfig1",
    "libfreetype6",
    "xkb-data",
    FONT_PACKAGE,
)


def pack_for_linux(application: Path, name: str) -> list[Path]:
    # On Linux the two executables differ only in name, and an archive holds a hard link's data once.
    (application / "procure-gui").unlink()
    (application / "procure-gui").hardlink_to(application / "procure")
    archive = application.parent / f"{name}.tar.gz"
    subprocess.run(
        ["tar", "--owner=0", "--group=0", "-czf", archive, application.name],
        cwd=application.parent,
        check=True,
    )
    if not shutil.which("dpkg-deb"):
        print("dpkg-deb is not installed, so there is only the portable archive.")
        return [archive]
    package = application.parent / f"{name}.deb"
    os.umask(0o022)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "package")
        lay_out_package(application, root)
        subprocess.run(["chmod", "-R", "go=u,go-w", root], check=True)
        subprocess.run(
            ["dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", root, package], check=True
        )
    return [archive, package]


def lay_out_package(application: Path, root: Path) -> None:
    shutil.copytree(application, root / "opt/procure", symlinks=True)
    (root / "usr/bin").mkdir(parents=True)
    for command in ("procure", "procure-gui"):
        (root / "usr/bin" / command).symlink_to(f"../../opt/procure/{command}")
    for place, source in {
        "applications/procure.desktop": HERE / "procure.desktop",
        "mime/packages/procure.xml": HERE / "procure.mime.xml",
        "icons/hicolor/scalable/apps/procure.svg": ICON,
        "doc/procure/copyright": application / "licences/Procure.txt",
    }.items():
        (root / "usr/share" / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, root / "usr/share" / place)
    write_icon(root / "usr/share/icons/hicolor/256x256/apps/procure.png")
    kilobytes = sum(path.lstat().st_size for path in root.rglob("*")) // 1024
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(_control(kilobytes), encoding="utf-8")


def _control(kilobytes: int) -> str:
    """No install script is needed: the desktop's own packages watch the menu, icon and file type folders."""
    facts = metadata("procure")
    fields = {
        "Package": "procure",
        "Version": facts["Version"],
        "Architecture": subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip(),
        "Maintainer": "The Procure contributors",
        "Section": "misc",
        "Priority": "optional",
        "Installed-Size": kilobytes,
        "Depends": ", ".join((f"libc6 (>= {platform.libc_ver()[1]})", *_DEPENDS)),
        "Recommends": "shared-mime-info, xdg-utils",
        "Description": facts["Summary"],
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())
