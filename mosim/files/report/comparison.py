"""Export a comparison of two results."""

from pathlib import Path

from ...analysis.comparison import Comparison, describe
from ...analysis.summary import audit_verdict
from ...analysis.tables import Field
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
        raise refusal(path, "That is one of the two books. Give the comparison another name.")
    sheets = {
        "Summary": comparison.day_table(),
        "Prices": comparison.price_table(),
        "Agents": comparison.gain_table("Agent"),
        "Units": comparison.gain_table("Unit"),
        "Compared": [
            Field("Result", objects(["Pinned", "Present"])),
            Field("Book and rules", objects(map(describe, results))),
            Field("Audit", objects(map(audit_verdict, results))),
        ],
    }
    with new_workbook(path, "A comparison of two results") as excel:
        written = [write_fields(excel, name, fields, progress, 0.5) for name, fields in sheets.items()]
        columns = [column for column in range(len(sheets["Prices"])) if column % 3]
        written[0].insert_chart(1, 5, price_chart(excel, "Prices", sheets["Prices"], columns))
