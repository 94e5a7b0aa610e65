"""Run the tours of `screen_tours.py` on a real X screen.

Qt chooses its platform once in a process, and the other tests draw off screen. So the tours get a process
of their own, and an X server of their own.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mosim_ui.system import missing_libraries

TOURS = Path(__file__).with_name("screen_tours.py")


@pytest.fixture
def display(monkeypatch):
    """The name of a new X display."""
    if not shutil.which("Xvfb"):
        pytest.skip("there is no Xvfb, to give the window a real X screen")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    if problem := missing_libraries():
        pytest.skip(problem)
    # With -displayfd, the server takes a free number, and prints it once it is ready.
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x800x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            number = server.stdout.readline().strip()
            assert number, "Xvfb did not start"
            yield f":{number}"
        finally:
            server.terminate()


def test_the_screen_equals_a_fresh_painting_after_every_action(display, tmp_path):
    # A desktop's scale factor would make the window larger than this screen.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("QT_")}
    environment |= {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}
    options = ["-q", "--tb=short", "-p", "no:cacheprovider", f"--basetemp={tmp_path / 'tours'}"]
    tours = subprocess.run(
        [sys.executable, "-m", "pytest", *options, str(TOURS)],
        env=environment,
        capture_output=True,
        text=True,
        timeout=1800,
    )
    assert tours.returncode == 0, tours.stdout + tours.stderr
