"""Fold OMIE's fifty labels of technology into a dozen, in the present language."""

from ..arrays import Objects, objects
from ..language import N_, tr
from ..market.units import Units

NO_TECHNOLOGY = N_("Not given")

NUCLEAR = N_("Nuclear")
COAL = N_("Coal")
COMBINED_CYCLE = N_("Combined cycle")
HYDRO = N_("Hydro")
STORAGE = N_("Pumping and batteries")
WIND = N_("Wind")
SOLAR = N_("Solar")
COGENERATION = N_("Cogeneration and waste")
OTHER_RENEWABLES = N_("Other renewables")
MIXED = N_("Mixed special regime")
"""Small plants of several technologies that bid as one unit, such as those on a feed-in tariff."""
TRADING = N_("Trading and imports")
DEMAND = N_("Retailers and consumers")

# As OMIE's list of units spells them. RE is régimen especial, and CUR the retailer of last resort.
_OMIE_LABELS = {
    NUCLEAR: "Nuclear",
    COAL: "Carbón de Importación; Hulla Antracita",
    COMBINED_CYCLE: "Ciclo Combinado",
    HYDRO: "Hidráulica Generación; RE Mercado Hidráulica; RE Tar. CUR Hidráulica",
    STORAGE: "Hidráulica de Bombeo Puro; Consumo Bombeo Mixto; Consumo Bombeo Puro; Consumo de bombeo; "
    "Almacenamiento Compra; Almacenamiento Venta",
    WIND: "RE Mercado Eólica; RE Tar. CUR Eólica",
    SOLAR: "RE Mercado Solar Fotovoltáica; RE Mercado Solar Térmica; RE Tar. CUR Solar Fotovoltáica; "
    "RE Tar. CUR Solar Térmica",
    COGENERATION: "RE Mercado Térmica no Renovab.; RE Tar. CUR Térmica no Renov.",
    OTHER_RENEWABLES: "RE Mercado Térmica Renovable; RE Tar. CUR Térmica Renovable; RE Mercado Geotérmica; "
    "Híbrida Renovable; Híbrida Renov.-Almacenamiento",
    MIXED: "RE Tarifa CUR (uof); Agente vendedor Reg. Especial; Híbrida Renov.-Térmica",
    TRADING: "Unidad Generica; VENTA GENERICA; Import. de agentes externos; Import. de comercializadoras; "
    "Porfolio Comerc. Compra; Porfolio Comerc. Venta; Porfolio Produccion Compra; Porfolio Produccion Venta",
    DEMAND: "Comercializador; Comercializador no residente; Comercializador ultimo recurso; "
    "Compra Comercializador Balance; Compras Comercialización; Compras Cons. Directo Balance; "
    "Compras Consumo Directo; Compras Consumos Auxiliares; Consumidor directo; Consumo de productores; "
    "Rep. Consumos Auxiliares; Rep. de comercializadores; Rep. de consumidores directos",
}
FAMILY_OF = {label: family for family, labels in _OMIE_LABELS.items() for label in labels.split("; ")}
"""In English, by OMIE's label."""

_ANYONES_WORDS = {
    "Nuclear",
    "Carbón de Importación",
    "Hulla Antracita",
    "Ciclo Combinado",
    "Consumo de bombeo",
    "Comercializador",
    "Consumidor directo",
}
"""A user may well type these, so they do not show that a book's labels are OMIE's."""
_ONLY_OMIES = frozenset(FAMILY_OF.keys() - _ANYONES_WORDS)


def has_technologies(units: Units) -> bool:
    return bool(units.technology.astype(bool).any())


def has_omie_labels(units: Units) -> bool:
    return not _ONLY_OMIES.isdisjoint(units.technology.tolist())


def technology_words(units: Units) -> Objects:
    """Return each unit's technology as it is shown. A label of the user's own stays as typed."""
    words = {"": tr(NO_TECHNOLOGY)}
    if has_omie_labels(units):
        words |= {label: tr(family) for label, family in FAMILY_OF.items()}
    labels = units.technology.tolist()
    return objects(map(words.get, labels, labels))
