"""Read the fields of a file whose lines all have one length."""

import numpy as np

from ...arrays import Floats, Ints, Objects, objects
from ...faults import Fault, InputError, Place, line_cell, refusal
from ...language import tr
from ...sheets.table import Origin
from .kinds import Member


class FixedWidth:
    """Fields touch each other, so they are cut by position."""

    def __init__(self, member: Member) -> None:
        lines = member.lines
        self.name = member.name
        self.numbers: Ints = np.flatnonzero([bool(line.strip(" \x1a*")) for line in lines]) + 1
        self._lines = [lines[number - 1].rstrip() for number in self.numbers.tolist()]
        if not self._lines:
            raise refusal(self.name, tr("The file is empty."))
        lengths = np.array([len(line) for line in self._lines])
        self.width = int(np.bincount(lengths).argmax())
        self.refuse(
            lengths != self.width,
            tr("The line is not {width} characters long, as the others are.", width=self.width),
        )
        text = "".join(self._lines).encode("latin-1", errors="replace")
        self._bytes = np.frombuffer(text, dtype=np.uint8).reshape(-1, self.width)

    @property
    def origin(self) -> Origin:
        return Origin(self.name, "", self.numbers, None)

    def refuse(self, wrong: np.ndarray, message: str) -> None:
        """Raise for the first few wrong lines, if there are any."""
        if wrong.any():
            raise InputError(
                Fault(Place(self.name, cell=line_cell(n)), message) for n in self.numbers[wrong][:20]
            )

    def texts(self, start: int, end: int) -> Objects:
        return objects(line[start:end].strip() for line in self._lines)

    def letter(self, at: int, what: str, allowed: str) -> Ints:
        """Return which of the two allowed letters each line has at a position."""
        found = self._bytes[:, at, None] == np.frombuffer(allowed.encode(), dtype=np.uint8)
        self.refuse(
            ~found.any(axis=1),
            tr(
                "The {what}, in column {column}, is not {one} or {other}.",
                what=what,
                column=at + 1,
                one=allowed[0],
                other=allowed[1],
            ),
        )
        return np.asarray(found.argmax(axis=1))

    def values(self, start: int, end: int, what: str) -> Floats:
        fields = np.ascontiguousarray(self._bytes[:, start:end]).view(f"S{end - start}").ravel()
        try:
            values = fields.astype(np.float64)
        except ValueError:
            values = np.array([_number_or_nan(field) for field in fields.tolist()])
        self.refuse(
            ~np.isfinite(values),
            tr(
                "The {what}, in columns {start} to {end}, is not a number.",
                what=what,
                start=start + 1,
                end=end,
            ),
        )
        return values

    def integers(self, start: int, end: int, what: str, least: int = 0) -> Ints:
        values = self.values(start, end, what)
        wrong = (values % 1 != 0) | (values < least) | (values >= 10.0 ** (end - start))
        self.refuse(
            wrong,
            tr(
                "The {what}, in columns {start} to {end}, is not a whole number from {least} up.",
                what=what,
                start=start + 1,
                end=end,
                least=least,
            ),
        )
        return values.astype(np.int64)


def _number_or_nan(field: bytes) -> float:
    try:
        return float(field)
    except ValueError:
        return float("nan")
