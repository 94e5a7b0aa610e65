"""A result as a PDF: its figures, its charts and its main tables."""

from collections.abc import Iterator, Sequence
from html import escape

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import QFont, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from mosim.analysis.summary import summary
from mosim.analysis.tables import Field, agent_table, period_table
from mosim.language import number, tr
from mosim.result import Result

from ..market.charts.result_chart import ResultChart
from ..market.clearing_controller import MarketResultModel
from ..market.context import MarketContext
from ..widgets.theme import LIGHT
from .slides import SLIDES

_DOTS_PER_INCH = 96
_SHARPNESS = 3
_CHART_HEIGHT = 255
_FOOT = 28
_MOST_AGENTS = 25
_MOST_COLUMNS = 7
_MOST_WARNINGS = 10


def _cell(field: Field, row: int) -> str:
    value = field.values[row]
    if field.decimals is None:
        return f"<td>{escape(str(value))}</td>"
    return f"<td align=right>{number(value, f'z,.{field.decimals}f') if value == value else ''}</td>"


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
    rows = ["".join(_cell(field, row) for field in fields) for row in range(len(fields[0].values))[:most]]
    return _striped(rows, f"<thead><tr>{heads}</tr></thead>")


def _opening(result: Result) -> str:
    settings = result.settings
    rules = tr(
        "Rules: {rules}. Price rule: {price}. Settlement: {settlement}.",
        rules=tr(settings.rules),
        price=tr(settings.price_rule_in_force),
        settlement=tr(settings.settlement),
    )
    faults = [*result.findings, *sorted(result.warnings, key=lambda fault: not fault.is_prominent)]
    notes = [rules, *settings.notes, *(fault.message for fault in faults[:_MOST_WARNINGS])]
    if len(faults) > _MOST_WARNINGS:
        notes.append(tr("The exported workbook lists all {count} warnings.", count=len(faults)))
    figures = [
        f"<td>{escape(own.label)}</td><td align=right>{escape(str(own))}</td>" for own in summary(result)
    ]
    return (
        f"<h1>{escape(result.book.title)}</h1>"
        f"<p style='color: {LIGHT.muted}'>{'<br>'.join(map(escape, notes))}</p>"
        f"{_striped(figures)}"
    )


def _drawn(context: MarketContext, result: Result, width: int) -> Iterator[tuple[str, str, QImage]]:
    """Yield each chart's title, legend and picture."""
    for slide in SLIDES:
        if slide.suits(result):
            results = MarketResultModel(context)
            results.result = result
            chart = slide.build(context, results)
            chart.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            chart.plot.setFixedSize(width, _CHART_HEIGHT)
            chart.plot.thickness = _SHARPNESS
            chart.show()
            if chart.plot.isVisible():
                yield chart.heading.text(), chart.legend.text(), _picture(chart)
            chart.hide()
            chart.deleteLater()
            results.deleteLater()


def _picture(chart: ResultChart) -> QImage:
    chart.plot.highlight()
    # An axis learns how wide its labels are by being painted, and the layout follows after that.
    chart.plot.grab()
    chart.plot.getPlotItem().layout.activate()
    picture = QImage(chart.plot.size() * _SHARPNESS, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(_SHARPNESS)
    picture.fill(LIGHT.card)
    chart.plot.viewport().render(picture)
    return picture


def _sections(context: MarketContext, result: Result, document: QTextDocument, width: int) -> Iterator[str]:
    yield _opening(result)
    # Paper is white, whatever the window's look.
    theme = context.shell.theme
    context.shell.theme = LIGHT
    try:
        charts = list(_drawn(context, result, width))
    finally:
        context.shell.theme = theme
    for count, (title, legend, picture) in enumerate(charts):
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"chart{count}"), picture)
        image = f"<img src='chart{count}' width={width} height={_CHART_HEIGHT}>"
        yield f"<h3>{escape(title)}</h3><p>{legend}<br>{image}</p>"
    periods = [
        field
        for field in period_table(result)[: -2 * len(result.auction.zones)]
        if field.measure != "EUR" or field.values.any()
    ]
    for first in range(1, len(periods), _MOST_COLUMNS):
        yield f"<h3>{tr('Periods')}</h3>{_table([periods[0], *periods[first : first + _MOST_COLUMNS]])}"
    agents = [field for field in agent_table(result) if field.title not in ("Units", "Net amount")]
    title = tr("Agents")
    if len(agents[0].values) > _MOST_AGENTS:
        title = tr("The {count} agents with the most revenue", count=_MOST_AGENTS)
    yield f"<h3>{title}</h3>{_table(agents, _MOST_AGENTS)}"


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


def handout(context: MarketContext, result: Result) -> bytes:
    """Return the PDF, with the curves of the chosen period. It needs the window's thread."""
    data = QBuffer()
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(data)
    writer.setTitle(result.book.title)
    writer.setCreator("mosim")
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 10), QPageLayout.Unit.Millimeter)
    width = writer.width()
    height = writer.height() - _FOOT
    document = QTextDocument()
    font = QFont()
    font.setPixelSize(11)
    document.setDefaultFont(font)
    document.setDocumentMargin(0)
    document.setDefaultStyleSheet(f"h1, h3, th, td {{ color: {LIGHT.text}; }} h3 {{ margin-top: 16px; }}")
    document.setPageSize(QSizeF(width, height))
    _paginate(document, list(_sections(context, result, document, width)))
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(0, -page * height)
            document.drawContents(painter, QRectF(0, page * height, width, height))
            painter.restore()
            painter.setFont(font)
            painter.setPen(LIGHT.muted)
            foot = f"mosim  ·  {page + 1} / {document.pageCount()}"
            painter.drawText(QRectF(0, height, width, _FOOT), Qt.AlignmentFlag.AlignCenter, foot)
    return bytes(data.data().data())
