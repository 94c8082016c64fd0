"""File names made from users' text."""

import re
from collections.abc import Iterable

from solver_core.event.names import name_key

_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\u200e\u200f\u202a-\u202e\u2066-\u2069]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)
_MOST_BYTES = 100


def safe_file_name(text: str) -> str:
    """A name without an ending that every system accepts, and that cannot lead out of its folder."""
    name = _UNSAFE.sub("_", text).encode(errors="replace")[:_MOST_BYTES].decode(errors="ignore").strip(" .")
    return f"_{name}" if not name or _DEVICE.fullmatch(name) or name.startswith(("-", "~")) else name


def distinct_file_names(texts: Iterable[str]) -> dict[str, str]:
    """By text. No two are the same, even on a disk that ignores letter case."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for text in texts:
        name, copy = safe_file_name(text), 1
        while name_key(name) in taken:
            copy += 1
            name = f"{safe_file_name(text)} ({copy})"
        names[text] = name
        taken.add(name_key(name))
    return names
