"""Where the window keeps its preferences, its log and unsaved work."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    folder = os.environ.get("PROCURE_USER_FOLDER") or platformdirs.user_data_dir("Procure", appauthor=False)
    return Path(folder)
