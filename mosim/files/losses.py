"""What would be lost if mosim wrote over a workbook."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from xml.etree import ElementTree

from ..faults import InputError
from ..language import N_, tr, trn
from .formats.archive import ZIP_ERRORS, open_archive
from .formats.xlsx import survey_xlsx

# What a workbook has, by how the names of its parts begin.
_PARTS = {
    "xl/charts/": N_("its charts"),
    "xl/media/": N_("its pictures"),
    "xl/pivotTables/": N_("its pivot tables"),
    "xl/comments": N_("your comments on cells"),
    "xl/externalLinks/": N_("its links to other workbooks"),
}
_PROPERTIES = "docProps/core.xml"
# The date in <dcterms:created xsi:type="dcterms:W3CDTF">2025-03-18T09:45:00Z, or in dcterms:modified.
_PROPERTY_DATE = re.compile(rb"<dcterms:(?:created|modified)[^>]*>([^<]*)")


def losses(data: bytes) -> list[str]:
    """Return a line for each kind of thing that saving cannot keep: none, if mosim wrote the file last."""
    found: list[str] = []
    # Of a file that is no sound .xlsx, nothing is known beyond the last line.
    with (
        suppress(InputError, LookupError, ElementTree.ParseError, *ZIP_ERRORS),
        open_archive(data, "") as archive,
    ):
        if _is_as_mosim_left_it(archive):
            return []
        found += _formulas(archive)
        parts = archive.namelist()
        for start, what in _PARTS.items():
            if any(part.startswith(start) for part in parts):
                found.append(tr(what))
    return [*found, tr("its formatting and layout, with any titles and totals around the tables")]


def _formulas(archive: zipfile.ZipFile) -> Iterator[str]:
    """Yield a line for each sheet that has formulas."""
    surveys, _ = survey_xlsx(archive, "")
    for survey in surveys:
        if survey.formulas:
            yield trn(
                survey.formulas,
                "the formula in {sheet}!{cell}, which becomes its value",
                "{count:,} formulas from {sheet}!{cell} on, which become their values",
                sheet=survey.sheet,
                cell=survey.first_formula,
            )


def _is_as_mosim_left_it(archive: zipfile.ZipFile) -> bool:
    """Return whether mosim made a workbook and nothing has changed it since.

    Another program either names itself as the last editor or moves the date of the last change.
    """
    if _PROPERTIES not in archive.namelist():
        return False
    properties = archive.read(_PROPERTIES)
    dates = set(_PROPERTY_DATE.findall(properties))
    return b"lastModifiedBy>mosim<" in properties and len(dates) == 1
