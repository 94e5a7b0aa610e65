"""Verdicts and their details as rich text. Every text is escaped, because it may hold a user's names."""

from collections.abc import Iterable
from html import escape

from mosim.analysis.explain.verdict import VerdictClaim, VerdictRow

from ..widgets.text_size import scaled
from ..widgets.theme import Theme


class WhyText:
    """Collects the parts of a Why? card, from the top down."""

    def __init__(self, theme: Theme) -> None:
        self._muted = f"color: {theme.muted}"
        self._parts: list[str] = []

    def html(self) -> str:
        return "".join(self._parts)

    def add_lead(self, sentence: str) -> None:
        self._add_paragraph(f"<b>{escape(sentence)}</b>", space_above=0)

    def add_verdict(self, verdict: VerdictClaim) -> None:
        self.add_lead(verdict.text())
        if title := verdict.table.title():
            self._add_paragraph(escape(title), space_above=2, style=self._muted)
        if rows := "".join(map(self._row, verdict.table.rows)):
            self._parts.append(f"<table cellspacing='0' style='margin-top: {scaled(1)}px'>{rows}</table>")

    def add_heading(self, title: str, anchor: str = "") -> None:
        """With an anchor, the card can scroll to it."""
        html = f"<a name='{anchor}'>{escape(title)}</a>" if anchor else escape(title)
        self._add_paragraph(html, space_above=10, style=self._muted)

    def add_paragraphs(self, paragraphs: Iterable[str]) -> None:
        for paragraph in paragraphs:
            self._add_paragraph(escape(paragraph), space_above=4)

    def add_hint(self, hint: str) -> None:
        self._add_paragraph(escape(hint), space_above=8, style=self._muted)

    def _add_paragraph(self, html: str, space_above: int, style: str = "") -> None:
        self._parts.append(f"<p style='margin: {scaled(space_above)}px 0 0 0; {style}'>{html}</p>")

    def _row(self, row: VerdictRow) -> str:
        label, figure, measure = map(escape, row.cells())
        # After an empty last cell, Qt drops the margin of the next paragraph.
        measure = measure or "&nbsp;"
        return (
            f"<tr><td>{label}</td>"
            f"<td align='right' style='padding-left: {scaled(12)}px; white-space: nowrap'>{figure}</td>"
            f"<td style='padding-left: {scaled(4)}px; white-space: nowrap; {self._muted}'>{measure}</td></tr>"
        )
