"""The `welfare` model of a book, written out with its numbers. Import this late: it loads Pyomo."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ..arrays import objects
from ..clearing.optimum.pyomo_model import CompiledModel
from ..clearing.welfare.data import ModelData
from ..clearing.welfare.model import whole_model
from ..language import N_, number, tr
from ..market.book import Book
from .tables import Field


@dataclass(frozen=True)
class Written:
    text: str
    matrix: list[Field]
    """The objective, the bounds and the constraints, with a column for each variable."""


def _name(component: Any) -> str:
    return f"{component.parent_component().local_name}[{', '.join(map(str, component.index() or ()))}]"


def _figure(value: float) -> str:
    return number(value, ".10g")


def _sum(terms: Iterable[tuple[float, str]]) -> str:
    """Return a sum of factors times variables, as it is written by hand.

    >>> _sum([(1, "x"), (0, "y"), (-2, "z")])
    'x - 2 z'
    """
    parts = []
    for factor, name in terms:
        if factor:
            sign = "-" if factor < 0 else "+"
            term = name if abs(factor) == 1 else f"{_figure(abs(factor))} {name}"
            parts.append(f"{sign} {term}")
    return " ".join(parts).removeprefix("+ ") or "0"


def _model(book: Book) -> Any:
    return whole_model(ModelData(book.auction.without_orders(), book.settings))


class _ModelWriter:
    """A model as a text and as a table. The solver minimises a cost, and they maximise its opposite."""

    def __init__(self, compiled: CompiledModel) -> None:
        programme = compiled.programme
        self._variables = [_name(variable) for variable in compiled.variables]
        self._is_integer = compiled.integer
        self._upper = programme.upper
        self._objective = -programme.cost
        self._constraints = [_name(constraint) for constraint in compiled.constraints]
        self._matrix = programme.matrix.toarray()
        has_upper = np.isfinite(programme.row_upper)
        self._signs = np.where(has_upper, "≤", "≥")
        self._signs[programme.row_lower == programme.row_upper] = "="
        self._right_sides = np.where(has_upper, programme.row_upper, programme.row_lower) + 0.0

    def text(self) -> str:
        lines = [tr("maximise")]
        for factor, name in zip(self._objective, self._variables, strict=True):
            if factor:
                lines.append(f"    {number(factor, '+.10g')} {name}")

        lines += ["", tr("subject to")]
        for row, name in enumerate(self._constraints):
            left_side = _sum(zip(self._matrix[row], self._variables, strict=True))
            lines.append(f"    {name}:  {left_side} {self._signs[row]} {_figure(self._right_sides[row])}")

        lines += ["", tr("with")]
        for name, is_integer, most in zip(self._variables, self._is_integer, self._upper, strict=True):
            if is_integer:
                lines.append(tr("    {name} is 0 or 1", name=name))
            elif np.isfinite(most):
                lines.append(f"    0 ≤ {name} ≤ {_figure(most)}")
            else:
                lines.append(f"    0 ≤ {name}")
        return "\n".join(lines)

    def table(self) -> list[Field]:
        upper = np.where(np.isfinite(self._upper), self._upper, np.nan)
        factors = np.where(self._matrix != 0, self._matrix, np.nan)
        columns = np.vstack([self._objective, upper, factors]).T
        return [
            Field(N_("Row"), objects([tr("c: maximise c·x"), tr("upper limit of x"), *self._constraints])),
            *(Field(name, column, decimals=2) for name, column in zip(self._variables, columns, strict=True)),
            Field(N_("Sign"), objects(["", "", *self._signs.tolist()])),
            Field("b", np.append([np.nan, np.nan], self._right_sides), decimals=2),
        ]


def write_out(book: Book) -> Written:
    writer = _ModelWriter(CompiledModel(_model(book)))
    return Written(writer.text(), writer.table())


def lp_file(book: Book) -> bytes:
    """Return the model in the LP format that solvers read, with a variable for every block."""
    labels: dict[str, str] = {}
    taken: set[str] = set()

    def label(component: Any) -> str:
        """The format allows few characters, so two names can come out alike. The later gets a number."""
        if component.name not in labels:
            plain = re.sub(r"[^A-Za-z0-9]+", "_", component.name).strip("_")[:200]
            labels[component.name] = plain if plain not in taken else f"{plain}.{len(taken)}"
            taken.add(labels[component.name])
        return labels[component.name]

    with TemporaryDirectory() as folder:
        path = Path(folder) / "model.lp"
        _model(book).write(str(path), io_options={"labeler": label})
        return path.read_bytes()
