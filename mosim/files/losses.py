"""What would be lost if mosim wrote over a workbook."""

import re
import zipfile
from contextlib import suppress
from xml.etree import ElementTree

from ..faults import InputError
from ..language import N_, tr, trn
from .formats.archive import ZIP_ERRORS, open_archive
from .formats.xlsx import survey_xlsx

_PARTS = {
    "xl/charts/": N_("its charts"),
    "xl/media/": N_("its pictures"),
    "xl/pivotTables/": N_("its pivot tables"),
    "xl/comments": N_("your comments on cells"),
    "xl/externalLinks/": N_("its links to other workbooks"),
}


def losses(data: bytes) -> list[str]:
    """Return a line for each kind of thing that saving cannot keep: none, if mosim wrote the file last."""
    found = []
    with (
        suppress(InputError, LookupError, ElementTree.ParseError, *ZIP_ERRORS),
        open_archive(data, "") as archive,
    ):
        if _is_as_mosim_left_it(archive):
            return []
        for survey in survey_xlsx(archive, "")[0]:
            if survey.formulas:
                found.append(
                    trn(
                        survey.formulas,
                        "the formula in {sheet}!{cell}, which becomes its value",
                        "{count:,} formulas from {sheet}!{cell} on, which become their values",
                        sheet=survey.sheet,
                        cell=survey.first_formula,
                    )
                )
        parts = archive.namelist()
        found += [tr(what) for start, what in _PARTS.items() if any(own.startswith(start) for own in parts)]
    return [*found, tr("its formatting and layout, with any titles and totals around the tables")]


def _is_as_mosim_left_it(archive: zipfile.ZipFile) -> bool:
    """Another program either names itself as the last editor or moves the date of the last change."""
    about = archive.read("docProps/core.xml") if "docProps/core.xml" in archive.namelist() else b""
    dates = set(re.findall(rb"<dcterms:(?:created|modified)[^>]*>([^<]*)", about))
    return b"lastModifiedBy>mosim<" in about and len(dates) == 1
