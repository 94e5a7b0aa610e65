"""Tell which column a header names, and in which measure."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...faults import listed
from ...language import tr
from ...sheets.cells import CellError, as_text, folded, spellings
from ...sheets.schema import ENERGY, POWER_TITLE, RAMP, Column, Sheet
from ...sheets.table import column_letter
from .vocabulary import SAME, other_words

Chosen = Mapping[str, str]
"""The user's word on a layout: from one of mosim's headers to the file's header or column letter."""

_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^;)\]]*).*[)\]]\s*[*:]?", re.DOTALL)
_LONGEST = 200
_SPELLINGS = (
    (r"€|euros?", "eur"),
    (
        r"\b(?:c[eéê]ntimos?|cents?|cts?|c)\.? ?(?:de )?(?:eur)?(?= ?(?:/|por |per |_?kwh))|\beur ?cents?",
        "cent",
    ),
    (r" (?:per|por) ", "/"),
    (r"(?<=/) ?(?:hour|hora)", "h"),
    (r"(?<=/) ?minut[eo]", "min"),
)


class Named(NamedTuple):
    column: Column
    measure: str
    """As the header spells it, or blank."""
    is_loose: bool = False
    """Named by another word than its title, so that a column with the title itself comes first."""


def _spelt(text: str) -> str:
    text = text.casefold().replace("_", " ")
    for pattern, word in _SPELLINGS:
        text = re.sub(pattern, word, text)
    return folded(text)


def known_measure(column: Column, text: str) -> str:
    spelt = _spelt(re.sub(r"^(in|en|em) ", "", text))
    return next((known for known in column.measures if _spelt(known) == spelt), "")


def _ending(column: Column, text: str) -> tuple[str, str]:
    """Return a folded header without the measure that it ends in, and that measure."""
    spelt = _spelt(text)
    forms = {_spelt(known).removeprefix(cut): known for cut in ("eur", "") for known in column.measures}
    form = max((form for form in forms if spelt.endswith(form)), key=len, default="")
    return (spelt.removesuffix(form), forms[form]) if form else (spelt, "")


def stated_measure(column: Column, header: str) -> str:
    """Return the measure that a header gives, in brackets or at its end."""
    found = _BRACKETS.fullmatch(header[:_LONGEST])
    return found[2].strip() if found else _ending(column, header)[1]


def column_named(sheet: Sheet, header: object) -> Named | None:
    if not isinstance(header, str) or not 0 < len(text := as_text(header)) <= _LONGEST:
        return None
    found = _BRACKETS.fullmatch(text)
    title, measure = (folded(found[1]), found[2].strip()) if found else (folded(text), "")
    for is_loose in (False, True):
        for column in sheet.columns:
            words = (
                other_words(column.title)
                if is_loose
                else {*spellings(column.title), *SAME.get(column.title, ())}
            )
            if title in words:
                return Named(column, measure or ("MW" if title in spellings(POWER_TITLE) else ""), is_loose)
            if column.measures and not found and title.startswith(tuple(words)):
                start, known = _ending(column, text)
                if known and (start in words or re.sub("(in|en|em)$", "", start) in words):
                    return Named(column, known, is_loose)
    return None


def with_measure(column: Column, measure: str) -> Column:
    if not measure and column.measures is RAMP:
        raise CellError(tr("{column} needs its unit in the header: (MW/min) or (MW/h).", column=column.label))
    if not measure or not column.measures:
        return column
    if not (known := known_measure(column, measure)):
        raise CellError(
            tr(
                "{column} cannot be in '{measure}'. Use one of: {known}.",
                column=column.label,
                measure=measure,
                known=", ".join(column.measures),
            )
        )
    is_power = column.title == "Energy" and column.measures is ENERGY and not known.endswith("h")
    return replace(column, measure=known, title=POWER_TITLE if is_power else column.title)


def chosen_column(sheet: Sheet, name: str) -> Named:
    """Return the column that the left side of a user's choice names."""
    if named := column_named(sheet, name):
        return named
    names = ", ".join(column.label for column in sheet.columns)
    raise CellError(tr("mosim has no column '{name}'. It has: {names}.", name=name, names=names))


def position(header: Sequence[object], wanted: str) -> int:
    """Return where a header, or else a column letter, stands in a row."""
    texts, letters = list(map(as_text, header)), list(map(column_letter, range(len(header))))
    for names, name in ((texts, wanted), (list(map(folded, texts)), folded(wanted)), (letters, wanted)):
        if name and names.count(name) == 1:
            return names.index(name)
    raise CellError(
        tr(
            "No column, or more than one, is called '{name}'. The header has {found}.",
            name=wanted,
            found=headers_listed(header),
        )
    )


def headers_listed(header: Sequence[object]) -> str:
    return listed([f"'{text[:60]}'" for cell in header if (text := as_text(cell))], most=20) or tr("no names")


def name_columns(sheet: Sheet, header: Sequence[object], chosen: Chosen) -> list[Named | None]:
    """Return what each header names. A choice outranks a title, and a title outranks another word for it."""
    named = [column_named(sheet, cell) for cell in header]
    titled = {own.column.key for own in named if own and not own.is_loose}
    picks = [(chosen_column(sheet, name), wanted) for name, wanted in chosen.items()]
    picked = {pick.column.key for pick, _ in picks}
    named = [
        None if not own or own.column.key in picked or (own.is_loose and own.column.key in titled) else own
        for own in named
    ]
    taken = set()
    for pick, wanted in picks:
        if wanted:
            if (index := position(header, wanted)) in taken:
                raise CellError(tr("The column '{name}' is chosen twice.", name=wanted))
            taken.add(index)
            named[index] = Named(
                pick.column, pick.measure or stated_measure(pick.column, as_text(header[index]))
            )
    return named
