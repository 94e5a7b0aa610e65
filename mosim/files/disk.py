"""Read and write whole files, with plain messages and never half a file."""

import codecs
import errno
import os
import re
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from ..market.faults import refusal

_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise refusal(path, "There is no such file.") from None
    except OSError as error:
        cause = "It is a folder" if path.is_dir() else error.strerror or str(error)
        raise refusal(path, f"The file cannot be read. {cause}.") from None


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16 or Windows-1252."""
    head = data[:200]
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) * 0.4:
            return data.decode(encoding, errors="replace")
    text = data.decode("utf-8-sig", errors="surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    # Accents that are valid UTF-8 are no accident: such a file only has some bytes pasted in from another.
    if re.search("[\u00a0-\u00ff\u20ac]", text):
        return _STRAY_BYTE.sub(
            lambda found: bytes([ord(found[0]) - 0xDC00]).decode("cp1252", "replace"), text
        )
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def is_same_file(a: Path, b: Path | None) -> bool:
    try:
        return b is not None and a.samefile(b)
    except OSError:
        return False


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and then take its place, so that a failure leaves the old file as it was."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".mosim-{secrets.token_hex(6)}.tmp")
    try:
        if target.is_file() and not os.access(target, os.W_OK):
            raise PermissionError
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise refusal(path, f"The file was not written. {_cause(error, target)}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _cause(error: OSError, path: Path) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder does not exist."
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        return "A folder has that name."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "It is open in Excel, or it or its folder is read-only. Close it, or choose another name."
    if error.errno == errno.ENOSPC:
        return "The disk is full. Free some space, or choose another disk."
    return f"{error.strerror or error}."
