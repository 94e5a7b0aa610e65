"""The page shown before anything is open. Plug-ins bring its tiles."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal

from mosim.language import N_, tr

from ..widgets.controls import button, label, tooltip
from ..widgets.layouts import column, row
from ..widgets.tiles import Tile, TilePage, tile_grid

START = N_("Start")
LEARN = N_("Learn and play")
RECENT = N_("Recent")
SAMPLES = N_("Samples")
"""The headings that come first. Any other follows them."""

TILES_ACROSS = 4

TileSource = Callable[[], Sequence[Tile]]


class StartPage(TilePage):
    back_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._sources: dict[str, list[TileSource]] = {START: [], LEARN: [], RECENT: [], SAMPLES: []}

    def add_tiles(self, heading: str, source: TileSource) -> None:
        """`heading` is in English. `source` is asked for its tiles each time the page is shown."""
        self._sources.setdefault(heading, []).append(source)

    def refresh(self, open_title: str | None) -> None:
        """`open_title` names what there is to go back to, if anything."""
        top = row(label("mosim", "banner"), None)
        if open_title is not None:
            back = button(tr("Back to the open book"), self.back_wanted.emit)
            back.setToolTip(tooltip(open_title))
            top.addWidget(back)
        about = label(tr("The Spanish day-ahead electricity market, simulated."), "muted")
        page = column(top, about, margin=20)
        for heading, sources in self._sources.items():
            if tiles := [tile for source in sources for tile in source()]:
                page.addSpacing(8)
                page.addLayout(column(label(tr(heading), "heading"), tile_grid(tiles, TILES_ACROSS)))
        page.addStretch()
        self.replace_content(page)
