import gc
import os
import threading

import pytest

from mosim_ui.system import missing_libraries

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if problem := missing_libraries():
    pytest.exit(problem, returncode=1)


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    """Someone at a new window. The test fails if a thread outlives the window."""
    from driver import User

    threads = set(threading.enumerate())
    # As in the application: a collection in a worker would destroy Qt's objects in the wrong thread.
    gc.disable()
    someone = User(qtbot, tmp_path, monkeypatch)
    yield someone
    someone.leave()
    gc.enable()
    assert set(threading.enumerate()) <= threads
