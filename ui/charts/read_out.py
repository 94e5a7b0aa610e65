"""The words that a chart shows beside the pointer."""

from collections.abc import Sequence

from mosim.analysis.tables import Field
from mosim.language import tr


def read_row(fields: Sequence[Field], row: int, heading: str = "{first}") -> str:
    """Return one row of a chart's data as a read-out. The heading has a place for the first column."""
    if not fields or not 0 <= row < len(fields[0].values):
        return ""
    lines = [tr(heading, first=fields[0].values[row])]
    for field in fields[1:]:
        value = field.values[row]
        # A blank number is NaN, which does not equal itself.
        is_blank = value != value or value == ""
        if not is_blank:
            text = value if field.decimals is None else f"{field.text(value)} {field.measure}"
            lines.append(f"{field.label}: {text}")
    return "\n".join(lines)
