"""Guess from their names which agents are one company.

A name's *brand* is what is left without its legal form, and without the words at its end that any firm of
the trade may have. Agents with one brand are one group. So are those whose names begin with another's brand.

>>> proposed_groups(["ENDESA GENERACIÓN, S.A.", "ENDESA ENERGÍA", "ENERGÍA VIVA SL", "ENERGÍA UNIDA, S.A."])
{'ENDESA GENERACIÓN, S.A.': 'Endesa', 'ENDESA ENERGÍA': 'Endesa', 'ENERGÍA VIVA SL': 'Energía Viva', \
'ENERGÍA UNIDA, S.A.': 'Energía Unida'}

A shared first word is not enough, so no list of such words has to be complete:

>>> list(proposed_groups(["PARQUE LA LOMA SL", "PARQUE EL CERRO SL"]).values())
['Parque la Loma', 'Parque el Cerro']
"""

import re
from collections import Counter
from collections.abc import Iterable

from ..sheets.cells import folded
from .legible import PARTICLES, legible

_Words = tuple[str, ...]

# The name proper ends at the first of these.
_END_OF_NAME = re.compile(
    r"""
      [(,] | \s-\s                                          # (ACT. GENERACIÓN), or what follows a comma
    | [\s-] (?: S\.*\s?[AL]\.?(?:\s?[UL])? | S\.?\s?COOP | COOP | S\.?C\.?[CE]?[LV] | SOCIEDAD\sLIMITADA?
              | LDA | UNIPESSOAL | LTD | LIMITED | GMBH | AG | APS | AS | BV | SRL | SUCURSAL ) \b
    """,
    re.IGNORECASE | re.VERBOSE,
)
_WORDS_OF_THE_TRADE = """
    energia energias energy energie energies enerxia energetica energeticas energetico energeticos electra
    electric electrica electricas electrico electricidad electricidade eletricidade electricity
    hidroelectrica power gas luz solar eolica eolico wind hidraulica parque planta central renovable
    renovables renewables verde green generacion generation produccion comercial comercializadora
    comercializador comercializacion comercializacao comercialitzadora clientes retail trading market
    markets mercado mercados representacion servicios services soluciones solutions gestion management
    consulting consultores developments tecnologia suministros ingenieria inversiones industrias grupo
    group compania company sociedad cooperativa global international espana espanola spain iberia iberica
    portugal portuguesa pt europe europa
"""
_GENERIC_WORDS = frozenset(_WORDS_OF_THE_TRADE.split()) | PARTICLES - {"a", "e"}
"""Folded. They say what a firm does or where, and not which firm it is. The A of Team A does tell."""
_FORMER_BRANDS: dict[_Words, str] = {("gas", "natural"): "Naturgy"}
"""OMIE's list still has Naturgy's power stations under the name that the company had until 2018."""
_SHORTEST_BRAND = 4
"""Letters. A shorter word, such as GEO, may begin the names of unrelated firms. Initials are safer."""


def proposed_groups(agents: Iterable[str]) -> dict[str, str]:
    """Return a group for each agent. One that stands alone gets a group too, as its short name."""
    names = {agent: _name_proper(agent) for agent in agents}
    brands = {agent: _brand(words) for agent, words in names.items()}
    bearers = Counter(map(_key, brands.values()))
    parents = {key for key, count in bearers.items() if _is_distinctive(key, count)}

    title_of: dict[_Words, str] = {}
    key_of = {}
    # In order of name, so that a group's spelling does not depend on the order of the rows.
    for agent in sorted(names):
        brand = _parent_brand(brands[agent], parents)
        words = brand if _key(brand) in parents else names[agent]
        key_of[agent] = _key(words)
        title_of.setdefault(key_of[agent], legible(" ".join(words)))
    return {agent: _FORMER_BRANDS.get(key_of[agent], title_of[key_of[agent]]) for agent in names}


def _key(words: _Words) -> _Words:
    return tuple(folded(word) or word for word in words)


def _name_proper(agent: str) -> _Words:
    """Return the words of a name up to its legal form."""
    return tuple(_END_OF_NAME.split(agent, maxsplit=1)[0].split() or [agent])


def _brand(words: _Words) -> _Words:
    """Return the words up to the last that is not generic, or all of them if each is."""
    telling = [
        index for index, word in enumerate(_key(words)) if word.isalnum() and word not in _GENERIC_WORDS
    ]
    return words[: telling[-1] + 1] if telling else words


def _is_distinctive(brand: _Words, bearers: int) -> bool:
    """Return whether a name that begins with a brand is likely to be of the same company."""
    if _GENERIC_WORDS.issuperset(brand):
        return False
    letters = "".join(brand)
    are_initials = legible(letters.upper()).isupper()
    return len(letters) >= _SHORTEST_BRAND or (are_initials and bearers > 1)


def _parent_brand(brand: _Words, parents: set[_Words]) -> _Words:
    """Return the shortest beginning of a brand that is a brand itself: ENGIE, for ENGIE CARTAGENA."""
    beginnings = (brand[:length] for length in range(1, len(brand)))
    return next((beginning for beginning in beginnings if _key(beginning) in parents), brand)
