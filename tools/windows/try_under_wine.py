"""Try the Windows build under Wine: xvfb-run python tools/windows/try_under_wine.py DIST

It needs the wine, wine64, gcc-mingw-w64-x86-64-win32, xdotool and imagemagick packages.
It leaves a picture in DIST/wine.png.
"""

import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

# For the trial only: under Wine 8, Qt crashes when it asks for the desktop's settings.
ONLY_FOR_WINE = """from PySide6.QtWidgets import QApplication
QApplication.setDesktopSettingsAware(False)
"""
# Wine 8 lacks a library of Windows 10 from which python-calamine takes random numbers.
RANDOM_NUMBERS = """int SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *data, unsigned long long size) {
    return (char) SystemFunction036(data, size);
}
"""


def complete_wine(prefix):
    wine("winecfg", "-v", "win10")
    library = prefix / "drive_c" / "windows" / "system32" / "bcryptprimitives.dll"
    if not library.exists():
        command = ["x86_64-w64-mingw32-gcc", "-shared", "-x", "c", "-", "-o", str(library), "-ladvapi32"]
        subprocess.run(command, input=RANDOM_NUMBERS, text=True, check=True)


def wine(*command, timeout=600):
    """Wine's Python needs pipes on all three streams."""
    done = subprocess.run(
        ["wine", *map(str, command)],
        input="",
        capture_output=True,
        text=True,
        errors="replace",
        timeout=timeout,
    )
    if done.returncode:
        sys.exit(f"{command} ended with {done.returncode}.\n{done.stdout}\n{done.stderr}")
    return done.stdout


def until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"This did not happen in {seconds} s: {what}.")
        time.sleep(1)
    print(f"Passed: {what}.")


def try_the_zip(dist, scratch):
    with zipfile.ZipFile(next(dist.glob("mosim-*-windows.zip"))) as archive:
        archive.extractall(scratch / "Formación del año")
    folder = scratch / "Formación del año" / "mosim"
    (folder / "python" / "Lib" / "site-packages" / "sitecustomize.py").write_text(
        ONLY_FOR_WINE, encoding="ascii"
    )
    print(wine(folder / "python" / "python.exe", "-m", "mosim", "self-test"))
    no_streams = (
        "import sys, runpy; sys.stdout = sys.stderr = None; runpy.run_module('mosim', run_name='__main__')"
    )
    wine(folder / "python" / "pythonw.exe", "-c", no_streams, "self-test")
    print("Passed: the self-test with no console.")

    sample = wine("winepath", "-w", folder / "samples" / "spanish_day.xlsx").strip()
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(["wine", str(folder / "mosim.exe"), sample], **pipes):
        search = ["xdotool", "search", "--name", "spanish_day.* - mosim"]
        until(
            lambda: not subprocess.run(search, capture_output=True).returncode,
            "the launcher opens the window on a sample",
        )
        time.sleep(8)
        subprocess.run(["import", "-window", "root", str(dist / "wine.png")], check=True)


def try_the_installer(dist, prefix):
    wine(next(dist.glob("mosim-*-setup.exe")), "/S")
    until(
        lambda: any(prefix.glob("drive_c/users/*/**/Start Menu/Programs/mosim.lnk")),
        "the Start menu has mosim",
    )
    folder = next(prefix.glob("drive_c/users/*/AppData/Local/Programs/mosim"))
    if "37.50" not in wine(
        "cmd",
        "/c",
        wine("winepath", "-w", folder / "mosim-cli.cmd").strip(),
        "clear",
        folder / "samples" / "pinson.xlsx",
    ):
        sys.exit("The installed command did not clear a sample.")
    (folder / "samples" / "mine.xlsx").touch()
    wine(folder / "uninstall.exe", "/S")
    until(
        lambda: [path.name for path in folder.rglob("*") if path.is_file()] == ["mine.xlsx"],
        "the uninstaller leaves only the user's file",
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        prefix = Path(name) / "prefix"
        os.environ.update(
            WINEPREFIX=str(prefix), WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml=", LC_ALL="C.UTF-8"
        )
        try:
            complete_wine(prefix)
            try_the_zip(Path(sys.argv[1]).resolve(), Path(name))
            try_the_installer(Path(sys.argv[1]).resolve(), prefix)
        finally:
            subprocess.run(["wineserver", "-k"])
