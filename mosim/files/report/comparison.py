"""Export a comparison of two results."""

from pathlib import Path

from ...analysis.comparison import Comparison, describe
from ...analysis.summary import audit_verdict
from ...analysis.tables import Field
from ...language import later, tr
from ...market.arrays import objects
from ...market.faults import refusal
from ...market.progress import Progress, unwatched
from ..disk import is_same_file
from ..excel import new_workbook
from .charts import price_chart
from .sheets import write_fields


def export_comparison(comparison: Comparison, path: Path, progress: Progress = unwatched) -> None:
    results = (comparison.pinned, comparison.present)
    if any(is_same_file(path, result.book.path) for result in results):
        raise refusal(path, tr("That is one of the two books. Give the comparison another name."))
    sheets = {
        later("Summary"): comparison.day_table(),
        later("Prices"): comparison.price_table(),
        later("Agents"): comparison.gain_table("Agent"),
        later("Units"): comparison.gain_table("Unit"),
        later("Compared"): [
            Field(later("Result"), objects([tr("Pinned"), tr("Present")])),
            Field(later("Book and rules"), objects(map(describe, results))),
            Field(later("Audit"), objects(map(audit_verdict, results))),
        ],
    }
    with new_workbook(path, tr("A comparison of two results")) as excel:
        written = [write_fields(excel, name, fields, progress, 0.5) for name, fields in sheets.items()]
        columns = [column for column in range(len(sheets[later("Prices")])) if column % 3]
        written[0].insert_chart(1, 6, price_chart(excel, later("Prices"), sheets[later("Prices")], columns))
