"""The Bids page: what was offered?"""

from mosim.language import N_

from ...shell.page import Page, Tab
from . import sheets

BIDS = Page(
    N_("Bids"),
    (
        Tab("Bids", sheets.BidsPage, N_("All bids"), "editing.md", ("bids",)),
        Tab("Unit day", sheets.DayEditor, N_("One unit's day"), "editing.md", ("bids",)),
        Tab(N_("Conditions"), sheets.conditions_page, manual="rules.md", sheets=("units",)),
        Tab(N_("Network"), sheets.network_page, manual="workbook.md", sheets=("links", "borders")),
        Tab(N_("Orders"), sheets.orders_page, manual="workbook.md", sheets=("block_orders", "contracts")),
        Tab(N_("Settings"), sheets.MarketSettingsPage, manual="workbook.md", sheets=("market",)),
    ),
    N_("What was offered?"),
)
