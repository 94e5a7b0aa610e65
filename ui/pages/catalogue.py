"""The pages, in the order of the sidebar."""

from mosim.language import later

from . import results, sheets
from .compare import ComparePage
from .dual import dual_page
from .flows import flows_page
from .page import Page
from .replay import ReplayPage
from .steps import steps_page

PAGES = (
    Page(later("Bids"), sheets.BidsPage, "window.md#editing", ("bids",)),
    Page(later("Conditions"), sheets.conditions_page, "rules.md", ("units",)),
    Page(later("Network"), sheets.network_page, "workbook.md", ("links", "borders")),
    Page(later("Orders"), sheets.orders_page, "workbook.md", ("block_orders", "contracts")),
    Page(later("Settings"), sheets.SettingsPage, "workbook.md", ("market",)),
    Page(later("Overview"), results.overview_page, "window.md"),
    Page(later("Hour"), results.hour_page, "window.md#charts"),
    Page(later("Units"), results.units_page, "why.md"),
    Page(later("Agents"), results.agents_page, "window.md#charts"),
    Page(later("Incomes"), results.incomes_page, "rules.md"),
    Page(later("Flows"), flows_page, "rules.md"),
    Page(later("Shares"), results.shares_page, "window.md#charts"),
    Page(later("Settlement"), results.settlement_page, "rules.md#settlement"),
    Page(later("Dual"), dual_page, "rules.md#optimisation"),
    Page(later("Steps"), steps_page, "window.md#steps"),
    Page(later("Compare"), ComparePage, "window.md#compare"),
    Page(later("Replay"), ReplayPage, "omie.md#replay"),
)
