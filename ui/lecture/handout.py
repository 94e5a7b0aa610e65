"""A result as a PDF: its figures, its charts and its main tables."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import QFont, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from mosim.analysis.summary import summary
from mosim.analysis.tables import Field, agent_table, period_table
from mosim.language import tr
from mosim.market.setting_words import choice_title
from mosim.result import Result

from ..market.charts.result_chart import ResultChart
from ..market.clearing_controller import MarketResultModel
from ..market.context import MarketContext
from ..widgets.text_size import font_at
from ..widgets.theme import LIGHT
from .slides import SLIDES

_DOTS_PER_INCH = 96
_SHARPNESS = 3
"""A chart's picture has so many pixels to a dot, so that it prints well."""
_CHART_HEIGHT = 255
_FOOT = 28
"""Both in dots."""
_MOST_AGENTS = 25
_MOST_COLUMNS = 7
_MOST_WARNINGS = 10


class _DrawnChart(NamedTuple):
    title: str
    legend: str
    picture: QImage


def _cell(field: Field, row: int) -> str:
    value = field.values[row]
    if field.decimals is None:
        return f"<td>{escape(str(value))}</td>"
    return f"<td align=right>{'' if math.isnan(value) else field.text(value)}</td>"


def _striped(rows: Sequence[str], head: str = "") -> str:
    body = "".join(
        f"<tr bgcolor='{LIGHT.card if count % 2 else LIGHT.ground}'>{row}</tr>"
        for count, row in enumerate(rows)
    )
    return f"<table width=100% cellspacing=0 cellpadding=3 style='margin-top: 6px'>{head}{body}</table>"


def _table(fields: Sequence[Field], most: int | None = None) -> str:
    heads = "".join(
        f"<th align={'left' if field.decimals is None else 'right'}>{escape(field.header)}</th>"
        for field in fields
    )
    shown = range(len(fields[0].values))[:most]
    rows = ["".join(_cell(field, row) for field in fields) for row in shown]
    return _striped(rows, f"<thead><tr>{heads}</tr></thead>")


def _opening(result: Result) -> str:
    settings = result.settings
    rules = tr(
        "Rules: {rules}. Price rule: {price}. Settlement: {settlement}.",
        rules=choice_title(settings.rules),
        price=choice_title(settings.price_rule_in_force),
        settlement=choice_title(settings.settlement),
    )
    faults = [*result.findings, *sorted(result.warnings, key=lambda fault: not fault.is_prominent)]
    notes = [rules, *settings.notes, *(fault.message for fault in faults[:_MOST_WARNINGS])]
    if len(faults) > _MOST_WARNINGS:
        notes.append(tr("The exported workbook lists all {count} warnings.", count=len(faults)))
    figures = [
        f"<td>{escape(figure.label)}</td><td align=right>{escape(str(figure))}</td>"
        for figure in summary(result)
    ]
    return (
        f"<h1>{escape(result.book.title)}</h1>"
        f"<p style='color: {LIGHT.muted}'>{'<br>'.join(map(escape, notes))}</p>"
        f"{_striped(figures)}"
    )


def _drawn(context: MarketContext, result: Result, width: int) -> Iterator[_DrawnChart]:
    """Yield the charts that have something to show."""
    for slide in SLIDES:
        if not slide.suits(result):
            continue
        results = MarketResultModel(context)
        results.result = result
        chart = slide.build(context)
        chart.follow(results)
        # Paper has one text size, whatever the window's.
        chart.setStyleSheet(f"* {{ font-size: {font_at(100).pointSizeF()}pt; }}")
        chart.plot.setFixedSize(width, _CHART_HEIGHT)
        chart.plot.thickness = _SHARPNESS
        # A chart draws only when it is shown.
        chart.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        chart.show()
        if chart.plot.isVisible():
            yield _DrawnChart(chart.heading.text(), chart.legend.text(), _picture(chart))
        chart.hide()
        chart.deleteLater()
        results.deleteLater()


def _picture(chart: ResultChart) -> QImage:
    chart.plot.highlight(column=None, row=None)
    picture = QImage(chart.plot.size() * _SHARPNESS, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(_SHARPNESS)
    picture.fill(LIGHT.card)
    chart.plot.viewport().render(picture)
    return picture


def _chart_sections(context: MarketContext, result: Result, document: QTextDocument, width: int) -> list[str]:
    """The pictures go into the document, where the sections refer to them."""
    # Paper is white, whatever the window's look.
    theme = context.shell.theme
    context.shell.theme = LIGHT
    try:
        charts = list(_drawn(context, result, width))
    finally:
        context.shell.theme = theme
    sections = []
    for count, chart in enumerate(charts):
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"chart{count}"), chart.picture)
        image = f"<img src='chart{count}' width={width} height={_CHART_HEIGHT}>"
        sections.append(f"<h3>{escape(chart.title)}</h3><p>{chart.legend}<br>{image}</p>")
    return sections


def _period_sections(result: Result) -> list[str]:
    """Return the table of the periods, in as many parts as the page's width needs."""
    # The table ends with two columns for each zone, which are too much for a handout.
    period, *fields = period_table(result)[: -2 * len(result.auction.zones)]
    # So are sums of money that are 0 all day.
    fields = [field for field in fields if field.measure != "EUR" or field.values.any()]
    parts = [fields[first : first + _MOST_COLUMNS] for first in range(0, len(fields), _MOST_COLUMNS)]
    return [f"<h3>{tr('Periods')}</h3>{_table([period, *part])}" for part in parts]


def _agent_section(result: Result) -> str:
    agents = [field for field in agent_table(result) if field.title not in ("Units", "Net amount")]
    title = tr("Agents")
    if len(agents[0].values) > _MOST_AGENTS:
        title = tr("The {count} agents with the most revenue", count=_MOST_AGENTS)
    return f"<h3>{title}</h3>{_table(agents, _MOST_AGENTS)}"


def _paginate(document: QTextDocument, sections: Sequence[str]) -> None:
    """Begin a new page wherever a section would otherwise be cut."""
    html = ""
    for section in sections:
        pages = document.pageCount()
        document.setHtml(html + section)
        if html and document.pageCount() > pages:
            section = section.replace("<h3>", "<h3 style='page-break-before: always'>", 1)
            document.setHtml(html + section)
        html += section


def _new_writer(data: QBuffer, title: str) -> QPdfWriter:
    writer = QPdfWriter(data)
    writer.setTitle(title)
    writer.setCreator("mosim")
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 10), QPageLayout.Unit.Millimeter)
    return writer


def _new_document(page_size: QSizeF) -> QTextDocument:
    document = QTextDocument()
    font = QFont()
    font.setPixelSize(11)
    document.setDefaultFont(font)
    document.setDocumentMargin(0)
    document.setDefaultStyleSheet(f"h1, h3, th, td {{ color: {LIGHT.text}; }} h3 {{ margin-top: 16px; }}")
    document.setPageSize(page_size)
    return document


def _print(document: QTextDocument, writer: QPdfWriter) -> None:
    """The document is one long strip. Each page gets its part of it, with its number at the foot."""
    width = document.pageSize().width()
    height = document.pageSize().height()
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(0, -page * height)
            document.drawContents(painter, QRectF(0, page * height, width, height))
            painter.restore()
            painter.setFont(document.defaultFont())
            painter.setPen(LIGHT.muted)
            foot = f"mosim  ·  {page + 1} / {document.pageCount()}"
            painter.drawText(QRectF(0, height, width, _FOOT), Qt.AlignmentFlag.AlignCenter, foot)


def handout(context: MarketContext, result: Result) -> bytes:
    """Return the PDF, with the curves of the chosen period. It needs the window's thread."""
    data = QBuffer()
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = _new_writer(data, result.book.title)
    document = _new_document(QSizeF(writer.width(), writer.height() - _FOOT))
    sections = [
        _opening(result),
        *_chart_sections(context, result, document, writer.width()),
        *_period_sections(result),
        _agent_section(result),
    ]
    _paginate(document, sections)
    _print(document, writer)
    return bytes(data.data().data())
