"""The pages, in the order of the sidebar."""

from mosim.language import N_

from ...shell.page import Page
from ..context import MarketContext
from . import results, sheets
from .compare import ComparePage
from .dual import dual_page
from .flows import flows_page
from .replay import ReplayPage
from .steps import steps_page

PAGES: tuple[Page[MarketContext], ...] = (
    Page(N_("Bids"), sheets.BidsPage, "window.md#editing", ("bids",)),
    Page(N_("Conditions"), sheets.conditions_page, "rules.md", ("units",)),
    Page(N_("Network"), sheets.network_page, "workbook.md", ("links", "borders")),
    Page(N_("Orders"), sheets.orders_page, "workbook.md", ("block_orders", "contracts")),
    Page(N_("Settings"), sheets.MarketSettingsPage, "workbook.md", ("market",)),
    Page(N_("Overview"), results.overview_page, "window.md"),
    Page(N_("Hour"), results.hour_page, "window.md#charts"),
    Page(N_("Units"), results.units_page, "why.md"),
    Page(N_("Agents"), results.agents_page, "window.md#charts"),
    Page(N_("Incomes"), results.incomes_page, "rules-spanish-income.md"),
    Page(N_("Flows"), flows_page, "rules-matching.md#zones"),
    Page(N_("Shares"), results.shares_page, "window.md#charts"),
    Page(N_("Settlement"), results.settlement_page, "rules-settlement.md"),
    Page(N_("Dual"), dual_page, "rules.md#optimisation"),
    Page(N_("Steps"), steps_page, "window.md#steps"),
    Page(N_("Compare"), ComparePage, "window.md#compare"),
    Page(N_("Replay"), ReplayPage, "omie.md#replay"),
)
