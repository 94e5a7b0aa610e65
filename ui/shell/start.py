"""The page shown before anything is open. It leads with three choices. Plug-ins bring its tiles."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout

from mosim.language import N_, tr

from ..widgets.controls import button, label, tooltip
from ..widgets.layouts import column, row
from ..widgets.tiles import Tile, TilePage, tile_grid

TRY = "try"
LEARN_FIRST = "learn"
OPEN = "open"
_LEADS = (TRY, LEARN_FIRST, OPEN)
"""The places of the three leading tiles, which have no heading."""

RECENT = N_("Recent")
"""It stands under them."""

START = N_("Start")
LEARN = N_("Learn and play")
SAMPLES = N_("Samples")
"""The first headings behind More. Any other follows them."""

TILES_ACROSS = 3

TileSource = Callable[[], Sequence[Tile]]


class StartPage(TilePage):
    back_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._sources: dict[str, list[TileSource]] = {
            place: [] for place in (*_LEADS, RECENT, START, LEARN, SAMPLES)
        }
        self._open_title: str | None = None

    def add_tiles(self, heading: str, source: TileSource) -> None:
        """`heading` is in English. `source` is asked for its tiles each time the page is shown."""
        self._sources.setdefault(heading, []).append(source)

    def refresh(self, open_title: str | None) -> None:
        """`open_title` names what there is to go back to, if anything."""
        self._open_title = open_title
        self._show_leads()

    def _tiles(self, *headings: str) -> list[Tile]:
        return [tile for heading in headings for source in self._sources[heading] for tile in source()]

    def _show_leads(self) -> None:
        page = self._new_page()
        page.addSpacing(2 * self.fontMetrics().height())
        page.addLayout(tile_grid(self._tiles(*_LEADS), len(_LEADS), leads=True))
        page.addLayout(row(button(tr("More: samples, games, a new market…"), self._show_more), None))
        page.addSpacing(self.fontMetrics().height())
        self._finish(page, [RECENT])

    def _show_more(self) -> None:
        page = self._new_page()
        page.addLayout(row(button(tr("Back"), self._show_leads), None))
        self._finish(page, [heading for heading in self._sources if heading not in (*_LEADS, RECENT)])

    def _new_page(self) -> QBoxLayout:
        top = row(label("mosim", "banner"), None)
        if self._open_title is not None:
            back = button(tr("Back to the open book"), self.back_wanted.emit)
            back.setToolTip(tooltip(self._open_title))
            top.addWidget(back)
        about = label(tr("The Spanish day-ahead electricity market, simulated."), "muted", wraps=True)
        return column(top, about, margin=20)

    def _finish(self, page: QBoxLayout, headings: Sequence[str]) -> None:
        for heading in headings:
            if tiles := self._tiles(heading):
                page.addSpacing(8)
                page.addLayout(column(label(tr(heading), "heading"), tile_grid(tiles, TILES_ACROSS)))
        page.addStretch(1)
        self.replace_content(page)
