"""Read and write whole files, with plain messages and never half a file."""

import codecs
import errno
import os
import re
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from ..faults import refusal
from ..language import tr

MAX_BYTES = 100_000_000

_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > MAX_BYTES else file.read(size + 1 if size else MAX_BYTES + 1)
    except FileNotFoundError:
        raise refusal(path, tr("There is no such file.")) from None
    except OSError as error:
        is_folder = os.path.isdir(path)  # noqa: PTH112 - never raises
        cause = tr("It is a folder") if is_folder else error.strerror or str(error)
        raise refusal(path, tr("The file cannot be read. {cause}.", cause=cause)) from None
    refuse_bytes(path, max(size, len(data)))
    return data


def refuse_bytes(file: object, size: int) -> None:
    if size > MAX_BYTES:
        raise refusal(
            file,
            tr(
                "The file is larger than {most:,.0f} MB, which is the most that mosim reads.",
                most=MAX_BYTES / 1e6,
            ),
        )


def stamp(path: Path | None) -> tuple[int, int] | None:
    """Return something that changes when a file does, or None if there is no file."""
    with suppress(OSError):
        if path and path.is_file():
            return path.stat().st_mtime_ns, path.stat().st_size
    return None


def safe_name(text: str) -> str:
    """Return a user's text as a file name that stays in its folder, and that Windows accepts."""
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", text)[:80].strip(". ")
    return f"_{name}" if not name or _DEVICES.fullmatch(name) else name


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
        raise refusal(path, tr("The file was not written. {cause}", cause=_cause(error, target))) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _cause(error: OSError, path: Path) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return tr("Its folder does not exist.")
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        return tr("A folder has that name.")
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return tr("It is open in Excel, or it or its folder is read-only. Close it, or choose another name.")
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return tr("The disk is full. Free some space, or choose another disk.")
    return f"{error.strerror or error}."
