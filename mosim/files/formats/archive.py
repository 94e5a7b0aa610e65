"""Open a zip file, which most workbooks are, without unpacking more than is reasonable."""

import io
import posixpath
import zipfile
import zlib
from xml.etree import ElementTree

from ...faults import InputError, refusal
from ...language import tr

ZIP_MARK = b"PK"
ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OSError,
)
"""What `zipfile` raises on a damaged file."""
MAX_UNPACKED = 400_000_000
MAX_PARTS = 10_000

_ENCRYPTED_FLAG = 0x1


def damaged(file: str, error: BaseException) -> InputError:
    return refusal(
        file, tr("The file is damaged or cut off, and cannot be read ({cause}).", cause=str(error)[:200])
    )


def locked_by_password(file: str) -> InputError:
    return refusal(file, tr("The file is protected by a password. Save a copy without it."))


def open_archive(data: bytes, file: str) -> zipfile.ZipFile:
    """Open a zip, and refuse one that is damaged, locked or too large.

    `zipfile` gives no more of a part than its stated size, so the stated sizes can be trusted.
    """
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ZIP_ERRORS as error:
        raise damaged(file, error) from None
    parts = archive.infolist()
    if any(part.flag_bits & _ENCRYPTED_FLAG for part in parts):
        raise locked_by_password(file)
    if len(parts) > MAX_PARTS:
        raise refusal(
            file,
            tr("It holds {count:,} files, and mosim reads up to {most:,}.", count=len(parts), most=MAX_PARTS),
        )
    size = sum(part.file_size for part in parts)
    if size > MAX_UNPACKED:
        raise refusal(
            file,
            tr(
                "Unpacked, the file takes {size:,.0f} MB, and mosim reads up to {most:,.0f} MB.",
                size=size / 1e6,
                most=MAX_UNPACKED / 1e6,
            ),
        )
    return archive


def related_parts(archive: zipfile.ZipFile, workbook: str) -> dict[str | None, str]:
    """Return the parts that an Excel workbook refers to, by the key that it uses for them."""
    relations = ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels"))
    parts = {}
    for relation in relations:
        # A target is relative to the folder xl, unless it begins with a slash.
        path = posixpath.join("/xl", relation.get("Target", ""))
        parts[relation.get("Id")] = path.lstrip("/")
    return parts
