"""Add the producer to a window: its workspace, menu, toolbar and tiles."""

from functools import partial

from mosim.bidding import Study
from mosim.language import N_, tr
from mosim_samples import PRODUCERS

from ..market.workspace import MarketWorkspace
from ..shell.window import Window
from ..widgets.tiles import Tile
from .submitting import submit
from .workspace import BiddingWorkspace

_TO_THE_PRODUCER = N_("Producer &workspace")


def install_bidding(window: Window, market: MarketWorkspace) -> BiddingWorkspace:
    bidding = BiddingWorkspace(window.shell, market)
    market.files.study_read.connect(bidding.files.take)
    _add_actions(window, bidding, market)
    window.start.add_tiles(N_("Bid as a producer"), partial(_sample_tiles, bidding))
    window.add_workspace(bidding)
    return bidding


def _add_actions(window: Window, bidding: BiddingWorkspace, market: MarketWorkspace) -> None:
    def switch() -> None:
        if bidding.is_in_front:
            window.show_home()
        else:
            bidding.bring_to_front()

    def name_the_switch() -> None:
        switch_action.setText(tr("Back to the &market" if bidding.is_in_front else _TO_THE_PRODUCER))

    section = window.menus.add_menu(tr("&Producer"))
    switch_action = section.add(_TO_THE_PRODUCER, switch, "Ctrl+B")
    window.front_changed.connect(name_the_switch)
    section.add(N_("&New producer"), lambda: bidding.files.take(Study()))
    submit_action = section.add(
        N_("&Submit to market"),
        lambda: bidding.context.with_offers(partial(submit, market)),
        "Ctrl+Return",
        enabled_if=lambda: bidding.is_in_front,
    )
    section.add_separator()
    for sample in PRODUCERS:
        section.add(sample.title, partial(bidding.files.open, sample.path))

    toolbar = window.menus.new_toolbar(tr("Producer"), market.open_action)
    window.menus.add_run_button(toolbar)
    toolbar.addAction(submit_action)
    toolbar.addSeparator()
    toolbar.addAction(switch_action)
    bidding.toolbar = toolbar


def _sample_tiles(bidding: BiddingWorkspace) -> list[Tile]:
    return [
        Tile(tr(sample.title), tr(sample.about), partial(bidding.files.open, sample.path))
        for sample in PRODUCERS
    ]
