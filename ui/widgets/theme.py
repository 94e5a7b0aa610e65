"""The light and the dark look."""

import re
from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetrics, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from mosim.language import N_
from mosim_resources import FOLDER

from .text_size import announce_text_size, font_at


@dataclass(frozen=True)
class Theme:
    """Colours by what they are for. `window.qss` refers to them by these names."""

    ground: str
    card: str
    line: str
    grid: str
    text: str
    muted: str
    accent: str
    on_accent: str
    chosen: str
    error: str
    error_fill: str
    warning: str
    warning_fill: str
    veil: str


LIGHT = Theme(
    ground="#F3F5F8", card="#FFFFFF", line="#D8DDE4", grid="#E9ECF0", text="#1C2733", muted="#5C6875",
    accent="#0B66A8", on_accent="#FFFFFF", chosen="#D9EAF7", error="#C0352B", error_fill="#FAD9D6",
    warning="#A86A00", warning_fill="#FDEFC8", veil="#99F3F5F8",
)  # fmt: skip
DARK = Theme(
    ground="#171B21", card="#21262E", line="#39414C", grid="#2E353F", text="#E4E8ED", muted="#9BA6B2",
    accent="#5AAEEB", on_accent="#10202C", chosen="#28435A", error="#F58B82", error_fill="#63302D",
    warning="#E8B64C", warning_fill="#54451E", veil="#99171B21",
)  # fmt: skip
LOOKS = {"system": N_("System"), "light": N_("Light"), "dark": N_("Dark")}
_SIZES = {"icon_size": 16, "tick_size": 14}
"""Pixels, at the usual text size."""
_FEWEST_TABLE_LINES = 6
"""The least height of a table of results, in lines of text: its header and two rows."""
_DISABLED_TEXT = "#8A939E"


def apply_look(look: str, text_percent: int = 100) -> Theme:
    """Give the whole application one of `LOOKS` and a text size, and return its colours."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if look == "dark" or (look == "system" and system_is_dark) else LIGHT
    sheet = _style_sheet(theme, text_percent)
    if app.styleSheet() != sheet:
        font = font_at(text_percent)
        app.setStyleSheet("")
        app.setStyle("Fusion")
        app.setPalette(_palette(theme))
        app.setFont(font)
        app.setStyleSheet(sheet)
        announce_text_size(text_percent)
    return theme


def _style_sheet(theme: Theme, text_percent: int) -> str:
    """The sizes of type in `window.qss` grow with the text size. Qt takes no other length in points."""
    sizes = {name: f"{pixels * text_percent // 100}px" for name, pixels in _SIZES.items()}
    line = QFontMetrics(font_at(text_percent)).height()
    sizes["least_table_height"] = f"{_FEWEST_TABLE_LINES * line}px"
    sheet = Template((FOLDER / "window.qss").read_text(encoding="utf-8")).substitute(asdict(theme) | sizes)
    return re.sub(r"([\d.]+)pt\b", lambda size: f"{float(size[1]) * text_percent / 100:g}pt", sheet)


def _palette(theme: Theme) -> QPalette:
    """Return the colours for whatever Qt draws without the style sheet."""
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText)
    colours = {
        **dict.fromkeys(texts, theme.text),
        role.HighlightedText: theme.text,
        role.ToolTipText: theme.text,
        role.Base: theme.card,
        role.ToolTipBase: theme.card,
        role.AlternateBase: theme.ground,
        role.Highlight: theme.chosen,
        role.Link: theme.accent,
        role.Accent: theme.accent,
        role.PlaceholderText: theme.muted,
    }
    palette = QPalette(QColor(theme.card), QColor(theme.ground))
    for purpose, colour in colours.items():
        palette.setColor(purpose, QColor(colour))
    for purpose in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, purpose, QColor(_DISABLED_TEXT))
    return palette


@cache
def icon(name: str, colour: str = "") -> QIcon:
    drawing = (FOLDER / f"{name}.svg").read_text(encoding="utf-8").replace("currentColor", colour)
    picture = QPixmap(96, 96)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    return QIcon(picture)
