import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Keeps preferences, logs and recovery files out of the real user's folder."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("PROCURE_USER_FOLDER", str(folder))
    return folder
