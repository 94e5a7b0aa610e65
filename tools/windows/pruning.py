"""Remove from the Windows libraries what mosim never loads."""

import re
import shutil

_QT_MODULES = "Core|Gui|Widgets|Svg|OpenGL|OpenGLWidgets|Test"
_QT_KEPT = re.compile(
    rf"Qt6?({_QT_MODULES})\.(dll|pyd)|(pyside6\.abi3|msvcp|vcruntime|concrt).*\.dll|[^/]+\.py|support/.*\.py"
    r"|plugins/(platforms/q(windows|offscreen)|styles/.*|imageformats/q(svg|ico)|iconengines/.*)\.dll"
    r"|translations/qtbase_es\.qm"
)
_UNUSED_FOLDERS = ("tests", "examples", "include", "__pycache__")
_UNUSED_ENDINGS = (".pyi", ".pxd", ".pyx", ".lib", ".a", ".h", ".c", ".cpp")


def prune(libraries):
    qt = libraries / "PySide6"
    for file in [path for path in qt.rglob("*") if path.is_file()]:
        if not _QT_KEPT.fullmatch(file.relative_to(qt).as_posix()):
            file.unlink()
    shutil.rmtree(libraries / "bin", ignore_errors=True)
    # Children sort after their parents, so in reverse a folder is seen once it has been emptied.
    for path in sorted(libraries.rglob("*"), reverse=True):
        if path.is_dir() and (path.name in _UNUSED_FOLDERS or not any(path.iterdir())):
            shutil.rmtree(path)
        elif path.is_file() and path.suffix in _UNUSED_ENDINGS:
            path.unlink()
