"""What the market adds to the menus."""

from functools import partial

from PySide6.QtGui import QAction

from mosim.language import N_, tr
from mosim.market.settings import PRESETS
from mosim_samples import SAMPLES

from ..shell.commands import Command
from ..shell.menus import Menus, MenuSection
from ..tables.commands import TableCommands
from .commands.export import export_company
from .commands.periods import copy_period
from .commands.programme import save_programme
from .commands.units import UnitCommands
from .groups_dialog import edit_groups
from .setting_choices import fill_setting_menu
from .workspace import MarketWorkspace

_SETTING_MENUS = {"rules": N_("Ru&les"), "price_rule": N_("Pr&ice rule"), "settlement": N_("&Settlement")}


def fill_menus(menus: Menus, market: MarketWorkspace, tables: TableCommands, live: QAction) -> None:
    _fill_file_menu(menus, market)
    _add_market_menu(menus, market, live)

    def copy_in_table() -> None:
        copy_period(market.context, tables.view)

    tables.add_change(
        N_("Copy an &hour to others…"),
        copy_in_table,
        "Ctrl+H",
        applies_if=lambda: market.is_in_front and market.has_content,
    )
    _list_pages(menus, market)
    samples = menus.samples.add_menu(tr("&Samples"))
    for sample in SAMPLES:
        samples.add(sample.title, partial(market.files.open, sample.path))


def _list_pages(menus: Menus, market: MarketWorkspace) -> None:
    """Ctrl+1 to Ctrl+8 always mean the same pages, also while one of them is left out."""
    actions = {
        title: menus.pages.add(
            title, partial(market.show_page, title), f"Ctrl+{number}", enabled_if=lambda: market.has_content
        )
        for number, title in enumerate(market.pages, 1)
    }

    def offer() -> None:
        offered = market.offered_titles()
        for title, action in actions.items():
            action.setVisible(title in offered)

    market.context.results.changed.connect(offer)
    market.turned.connect(offer)


def _fill_file_menu(menus: Menus, market: MarketWorkspace) -> None:
    files = market.files
    menus.opening.add(N_("&New market"), files.new, "Ctrl+N")
    menus.opening.insert(market.open_action)
    recent = menus.opening.add_menu(tr("Open &recent")).menu

    def list_recent() -> None:
        recent.clear()
        for path in files.recent:
            recent.addAction(str(path).replace("&", "&&"), partial(files.open, path))

    recent.aboutToShow.connect(list_recent)
    menus.opening.menu.aboutToShow.connect(lambda: recent.setEnabled(bool(files.recent)))
    report = partial(export_company, market.context)
    menus.printing.insert(market.new_action(N_("Export a company's report…"), report))
    menus.printing.insert(market.new_action(N_("Save as LP file…"), partial(save_programme, market.context)))
    menus.templates.add(N_("Save a blank &template…"), files.save_template)


def _add_market_menu(menus: Menus, market: MarketWorkspace, live: QAction) -> None:
    context = market.context
    clearing = context.clearing
    section = menus.add_menu(tr("&Market"))
    section.insert(menus.shared[Command.RUN])
    section.add(N_("C&ancel"), context.shell.cancel_wanted.emit, "Shift+F5")
    go_on = section.add(N_("&Go on searching"), clearing.go_on)
    go_on.setEnabled(False)
    clearing.status_changed.connect(lambda: go_on.setEnabled(clearing.can_go_on))
    section.insert(live, market.what_if_action)
    section.insert(market.new_action(N_("&Pin this result"), context.pin, "Ctrl+P"))
    section.add_separator()

    _fill_units_menu(section.add_menu(tr("&Units and agents")), market)
    section.insert(market.new_action(N_("Company &groups…"), partial(edit_groups, context)))
    for key, title in _SETTING_MENUS.items():
        fill_setting_menu(section.add_menu(tr(title)).menu, context.document, key)
    presets = section.add_menu(tr("P&resets"))
    for name in PRESETS:
        presets.insert(market.new_action(name, partial(context.document.choose_preset, name)))
    section.add(N_("Replay real &days…"), market.replay_days)
    section.insert(market.new_action(N_("Load the &neighbour's prices…"), market.neighbour_prices.load))
    forget = section.add(N_("&Forget the neighbour's price file"), market.neighbour_prices.forget)
    section.menu.aboutToShow.connect(lambda: forget.setEnabled(context.document.preferred_prices is not None))


def _fill_units_menu(section: MenuSection, market: MarketWorkspace) -> None:
    # The button above a sheet finds the menu by this name.
    section.menu.setObjectName("units menu")
    commands = UnitCommands(market.context)
    section.insert(
        market.new_action(N_("Add unit…"), commands.add_unit),
        market.new_action(N_("Duplicate unit…"), commands.duplicate_unit),
        market.new_action(N_("Rename unit…"), commands.rename_unit),
        market.new_action(N_("Remove unit…"), commands.remove_unit),
    )
    section.add_separator()
    section.insert(
        market.new_action(N_("Add agent…"), commands.add_agent),
        market.new_action(N_("Duplicate agent…"), commands.duplicate_agent),
        market.new_action(N_("Rename agent…"), commands.rename_agent),
        market.new_action(N_("Remove agent…"), commands.remove_agent),
    )
