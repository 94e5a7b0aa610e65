"""Find the files of one OMIE day: in a zip, in a folder, or beside one of them."""

import datetime as dt
import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ...faults import InputError, listed, refusal
from ...language import tr
from ..disk import read_bytes, refuse_bytes
from ..formats.archive import ZIP_ERRORS, damaged, open_archive
from ..formats.spreadsheet import is_workbook
from .france import PriceFile, may_have_prices
from .kinds import HEAD, Member, recognise
from .unit_list import is_unit_list

_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}
_WITH_BIDS = ("cab", "det", "curves")


class Entry(NamedTuple):
    name: str
    kind: str
    date: dt.date | None
    read: Callable[[], bytes]
    path: Path
    head: bytes


@dataclass(frozen=True)
class Bundle:
    path: Path
    date: dt.date | None
    files: dict[str, Member]
    """By kind: cab and det, or curves; and any of prices, totals, capacities, programme and units."""
    price_files: tuple[PriceFile, ...]
    """Those among the day's files, or beside the day, that may have France's prices."""


def _entry(path: Path, head: bytes, read: Callable[[], bytes]) -> Entry:
    name = path.name
    has_sheets = is_workbook(head) and not name.lower().endswith(".zip")
    kind, date = ("workbook", None) if has_sheets else recognise(name, head)
    return Entry(name, kind, date, read, path, head)


def _folder_entries(folder: Path, named: str = "") -> list[Entry]:
    entries = []
    with suppress(OSError):
        for path in sorted(folder.iterdir()):
            if named in path.name.lower() and path.is_file():
                with suppress(OSError), path.open("rb") as file:
                    entries.append(_entry(path, file.read(HEAD), partial(read_bytes, path)))
    return entries


def find_bundle(path: Path, data: bytes | None) -> Bundle | None:
    """Return the day that a path stands for, or None if it is another kind of file.

    A folder has no `data`.
    """
    if data is None:
        return _bundle(path, _folder_entries(path), None, path.resolve().parent)
    if not data.startswith(b"PK") or not is_workbook(data):
        own = _entry(path, data[:HEAD], lambda: data)
        if own.kind in ("", "workbook"):
            return None
        return _bundle(
            path, [e for e in _folder_entries(path.parent) if e.kind != own.kind], own, path.resolve().parent
        )
    try:
        with open_archive(data, path.name) as archive:
            if _WORKBOOK_PARTS & set(archive.namelist()):
                return None
            entries = []
            for name in archive.namelist():
                with archive.open(name) as file:
                    inner = path / PurePosixPath(name).name
                    entries.append(_entry(inner, file.read(HEAD), partial(_unpacked, archive, name)))
            return _bundle(path, entries, None, path.resolve().parent)
    except InputError:
        raise
    except ZIP_ERRORS as error:
        raise damaged(path.name, error) from None


def _unpacked(archive: zipfile.ZipFile, name: str) -> bytes:
    refuse_bytes(name, archive.getinfo(name).file_size)
    return archive.read(name)


def days_in(path: Path) -> list[Path]:
    """Return a path for each day in a folder of several: its zips, day folders and CAB files.

    Else the path.
    """
    if not path.is_dir():
        return [path]
    heads = {entry.date: path / entry.name for entry in _folder_entries(path) if entry.kind == "cab"}
    inner = [
        p
        for p in sorted(path.iterdir())
        if p.suffix.lower() == ".zip" or (p.is_dir() and any(e.kind == "cab" for e in _folder_entries(p)))
    ]
    return [*heads.values(), *inner] or [path]


def _edition(entry: Entry) -> int:
    """OMIE numbers each new edition of a file."""
    found = re.search(r"\.(\d{1,4})$", entry.name)
    return int(found[1]) if found else 0


def _bundle(path: Path, entries: list[Entry], opened: Entry | None, folder: Path) -> Bundle:
    entries = [*sorted(entries, key=_edition), *filter(None, [opened])]
    dates = (
        {opened.date}
        if opened and opened.date
        else {e.date for e in entries if e.date and e.kind in _WITH_BIDS}
    )
    dates = dates or {entry.date for entry in entries if entry.date and entry.kind}
    if len(dates) > 1:
        raise refusal(
            path,
            tr(
                "There are several days here: {days}. Open the CAB file of one of them.",
                days=listed(sorted(map(str, dates))),
            ),
        )
    date = next(iter(dates), None)
    latest = {
        entry.kind: entry
        for entry in entries
        if entry.kind not in ("", "workbook") and entry.date in (date, None)
    }
    if opened and opened.kind == "curves":
        latest = {kind: entry for kind, entry in latest.items() if kind in ("curves", "prices")}
    elif ("cab" in latest) != ("det" in latest):
        raise refusal(
            path,
            tr("The day's other bid file, {kind}, is missing.", kind="DET" if "cab" in latest else "CAB"),
        )
    elif "cab" in latest:
        latest.pop("curves", None)
    elif "curves" not in latest:
        what = (
            tr("This is one of OMIE's reports, which has no bids.")
            if opened
            else tr("There is no OMIE day here.")
        )
        raise refusal(
            path, tr("{what} A day needs files such as CAB_20250318.1 and DET_20250318.1.", what=what)
        )
    files = {kind: Member(entry.name, entry.read()) for kind, entry in latest.items()}

    # Among the day's files, any workbook may be the list of units. Further off, only one with such a name.
    own = entries if path.is_dir() or not opened else []
    for entry in [*own, *_folder_entries(folder, "unidad"), *_folder_entries(folder.parent, "unidad")]:
        if entry.kind == "workbook" and is_unit_list(member := Member(entry.name, entry.read())):
            files["units"] = member
            break
    # A CAB file stands for the folder that it is in, so what lies beside that folder is beside the day.
    beside = _folder_entries(folder.parent if opened else folder)
    return Bundle(path, date, files, _price_files([*entries, *beside]))


def _price_files(entries: list[Entry]) -> tuple[PriceFile, ...]:
    found = []
    for entry in entries:
        is_zip = entry.name.lower().endswith(".zip")
        if entry.kind in ("", "workbook") and not is_zip and may_have_prices(entry.name, entry.head):
            with suppress(InputError):
                found.append(PriceFile(entry.path, entry.read()))
    return tuple(found)
