"""The pages, in the order of the sidebar."""

from . import results, sheets
from .compare import ComparePage
from .dual import dual_page
from .flows import flows_page
from .page import Page
from .replay import ReplayPage
from .steps import steps_page

PAGES = (
    Page("Bids", sheets.BidsPage, "window.md#editing", ("bids",)),
    Page("Conditions", sheets.conditions_page, "rules.md", ("units",)),
    Page("Network", sheets.network_page, "workbook.md", ("links", "borders")),
    Page("Orders", sheets.orders_page, "workbook.md", ("block_orders", "contracts")),
    Page("Settings", sheets.SettingsPage, "workbook.md", ("market",)),
    Page("Overview", results.overview_page, "window.md"),
    Page("Hour", results.hour_page, "window.md#charts"),
    Page("Units", results.units_page, "window.md#why"),
    Page("Agents", results.agents_page, "window.md#charts"),
    Page("Incomes", results.incomes_page, "rules.md"),
    Page("Flows", flows_page, "rules.md"),
    Page("Shares", results.shares_page, "window.md#charts"),
    Page("Settlement", results.settlement_page, "rules.md#settlement"),
    Page("Dual", dual_page, "rules.md#optimisation"),
    Page("Steps", steps_page, "window.md#steps"),
    Page("Compare", ComparePage, "window.md#compare"),
    Page("Replay", ReplayPage, "omie.md#replay"),
)
