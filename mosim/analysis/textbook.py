"""The `welfare` model of a book, written out with its numbers. Import this late: it loads Pyomo."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ..arrays import objects
from ..clearing.optimum.solver import CompiledModel
from ..clearing.welfare.data import Data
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


def _sum(terms: Iterable[tuple[float, str]]) -> str:
    parts = [
        f"{'-' if factor < 0 else '+'} {'' if abs(factor) == 1 else number(abs(factor), '.10g') + ' '}{name}"
        for factor, name in terms
        if factor
    ]
    return " ".join(parts).removeprefix("+ ") or "0"


def write_out(book: Book) -> Written:
    compiled = CompiledModel(whole_model(Data(book.auction.without_orders(), book.settings)))
    programme, names = compiled.programme, [_name(variable) for variable in compiled.variables]
    matrix, is_upper = programme.matrix.toarray(), np.isfinite(programme.row_upper)
    signs = np.where(programme.row_lower == programme.row_upper, "=", np.where(is_upper, "≤", "≥"))
    sides, rows = (
        np.where(is_upper, programme.row_upper, programme.row_lower) + 0.0,
        list(map(_name, compiled.constraints)),
    )
    lines = [
        tr("maximise"),
        *(
            f"    {number(-cost, '+.10g')} {name}"
            for cost, name in zip(programme.cost, names, strict=True)
            if cost
        ),
        "",
        tr("subject to"),
    ]
    lines += [
        f"    {row}:  {_sum(zip(terms, names, strict=True))} {sign} {number(side, '.10g')}"
        for row, terms, sign, side in zip(rows, matrix, signs, sides, strict=True)
    ]
    lines += ["", tr("with")]
    for name, is_integer, most in zip(names, compiled.integer, programme.upper, strict=True):
        lines.append(
            tr("    {name} is 0 or 1", name=name)
            if is_integer
            else f"    0 ≤ {name}" + f" ≤ {number(most, '.10g')}" * bool(np.isfinite(most))
        )
    numbers = np.vstack(
        [
            -programme.cost,
            np.where(np.isfinite(programme.upper), programme.upper, np.nan),
            np.where(matrix != 0, matrix, np.nan),
        ]
    )
    fields = [
        Field(N_("Row"), objects([tr("c: maximise c·x"), tr("upper limit of x"), *rows])),
        *(Field(name, column, decimals=2) for name, column in zip(names, numbers.T, strict=True)),
        Field(N_("Sign"), objects(["", "", *signs.tolist()])),
        Field("b", np.append([np.nan, np.nan], sides), decimals=2),
    ]
    return Written("\n".join(lines), fields)


def lp_file(book: Book) -> bytes:
    """Return the model in the LP format that solvers read, with a variable for every block."""
    model, labels = whole_model(Data(book.auction.without_orders(), book.settings)), dict[str, str]()
    taken = set[str]()

    def label(component: Any) -> str:
        """The format allows few characters, so two names can come out alike. The later gets a number."""
        if component.name not in labels:
            plain = re.sub(r"[^A-Za-z0-9]+", "_", component.name).strip("_")[:200]
            labels[component.name] = plain if plain not in taken else f"{plain}.{len(taken)}"
            taken.add(labels[component.name])
        return labels[component.name]

    with TemporaryDirectory() as folder:
        model.write(str(Path(folder) / "model.lp"), io_options={"labeler": label})
        return (Path(folder) / "model.lp").read_bytes()
