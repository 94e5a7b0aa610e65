"""Leave out the rows of a pasted report that are no entries: totals, repeated headers and footnotes."""

import math
import re
from contextlib import suppress
from itertools import islice

import numpy as np

from ...sheets.cells import CellError, as_number, as_text
from ...sheets.schema import Kind
from .body import Body
from .header import PERIOD_KEYS, Heading

_TOTAL = re.compile(r"(sub|grand |gran )?(total(s|es)?|totais|suma?|soma)\b|.* total:?$", re.IGNORECASE)
_NOTE = re.compile(r"\*|(source|fuente|fonte|notes?|notas?)\b", re.IGNORECASE)
_LABEL_COLUMNS = 3


def without_strays(body: Body, heading: Heading) -> tuple[Body, list[int]]:
    """Return the entries, and the numbers of the rows that were left out."""
    totals = _totals(body, heading)
    strays = sorted({*totals, *_repeated_headers(body, heading), *_last_rows(body, heading, totals)})
    if not strays:
        return body, []
    kept = np.delete(np.arange(len(body.numbers)), strays)
    rows = kept.tolist()
    return Body(body.numbers[kept], [[cells[row] for row in rows] for cells in body.columns]), body.numbers[
        strays
    ].tolist()


def _repeated_headers(body: Body, heading: Heading) -> list[int]:
    named = [index for index, own in enumerate(heading.named) if own]
    if len(named) < 3 or heading.titles[named[0]] not in body.columns[named[0]]:
        return []
    return [
        row
        for row in range(len(body.numbers))
        if all(body.columns[index][row] == heading.titles[index] for index in named)
    ]


def _totals(body: Body, heading: Heading) -> list[int]:
    """A unit may be called Total, so the word alone does not make a row a total."""
    first = islice((index for index, cells in enumerate(body.columns) if any(cells)), _LABEL_COLUMNS)
    named = (
        at for at, own in enumerate(heading.named) if own and own.column.kind not in (Kind.NUMBER, Kind.FLAG)
    )
    labelled: dict[int, int] = {}
    for index in {*first, *named}:
        words = {
            cell for cell in set(body.columns[index]) if isinstance(cell, str) and _TOTAL.match(cell.strip())
        }
        if words:
            labelled |= {row: index for row, cell in enumerate(body.columns[index]) if cell in words}
    totals: list[int] = []
    for row, index in sorted(labelled.items()):
        own = heading.named[index]
        if own and (own.column.kind in (Kind.PERIODS, Kind.CHOICE) or own.column.key in ("date", "hour")):
            totals.append(row)
        elif _is_anonymous(body, heading, row, index, totals):
            figures = _figures(heading)
            needed = [at for at in figures if at not in heading.periods and _is_required(heading, at)]
            if any(not as_text(body.columns[at][row]) for at in needed) or _adds_up(
                body, figures, row, totals
            ):
                totals.append(row)
    return totals


def _is_required(heading: Heading, index: int) -> bool:
    return (own := heading.named[index]) is not None and own.column.required


def _figures(heading: Heading) -> list[int]:
    return [index for index, own in enumerate(heading.named) if own and own.column.measures]


def _is_anonymous(body: Body, heading: Heading, row: int, label: int, totals: list[int]) -> bool:
    """Return whether a row has no name, side or period beside its label. A sum of periods is no period."""
    return not any(
        as_text(body.columns[index][row])
        and not (
            own.column.key in PERIOD_KEYS
            and _adds_up(body, [index], row, totals)
            and _adds_up(body, _figures(heading), row, totals)
        )
        for index, own in enumerate(heading.named)
        if own and index != label and (own.column.kind is not Kind.NUMBER or own.column.key in PERIOD_KEYS)
    )


def _adds_up(body: Body, figures: list[int], row: int, totals: list[int]) -> bool:
    """Return whether a figure of a row is the sum of those above it: all, or those since the last total."""
    for index in figures:
        for mark in ".,":
            for start in {0, totals[-1] + 1 if totals else 0}:
                with suppress(CellError):
                    cells, skipped = body.columns[index], set(totals)
                    if not as_text(cells[row]):
                        break
                    above = [
                        cells[at] for at in range(start, row) if at not in skipped and as_text(cells[at])
                    ]
                    total = math.fsum(
                        cell if isinstance(cell, float) else as_number(cell, mark) for cell in above
                    )
                    if (
                        len(above) > 1
                        and total
                        and math.isclose(total, as_number(cells[row], mark), abs_tol=0.051)
                    ):
                        return True
    return False


def _last_rows(body: Body, heading: Heading, totals: list[int]) -> list[int]:
    """Return the footnotes, and above them a sum with no label."""
    figures, found = _figures(heading), []
    if not any(_is_required(heading, index) for index in range(len(heading.named))):
        return []
    row = len(body.numbers) - 1
    has_entries = any(_is_required(heading, index) for index in figures)
    while row > 0 and len(texts := [text for cells in body.columns if (text := as_text(cells[row]))]) == 1:
        is_prose = has_entries and len(texts[0].split()) > 2
        if not (is_prose or (_NOTE.match(texts[0]) and " " in texts[0])):
            break
        found.append(row)
        row -= 1
    above = [total for total in totals if total < row]
    if row > 0 and _is_anonymous(body, heading, row, -1, above) and _adds_up(body, figures, row, above):
        found.append(row)
    return found
