"""Company groups: the guess from the names, and the edits."""

import random

import pytest

from mosim.analysis.agent_groups import agent_groups
from mosim.analysis.companies import groups_are_guessed
from mosim.files.book_writer import save_book
from mosim.files.loading import read_book
from mosim.language import set_language
from mosim.market import edits
from mosim.market.group_proposal import proposed_groups
from mosim.market.groups import with_groups, with_guess_marked, with_proposed_groups
from tests.books import book_of, buy, sell

TOGETHER = {
    "Norvia": ["NORVIA GENERACIÓN, S.A. (ACT: COM", "NORVIA ENERGÍA", "NORVIA ENERGIA ESPAÑA S..A."],
    "Tesal": ["TESAL ESPAÑA,S.L.U", "TESAL CARTAGENA S.L", "TESAL S.A.-SUCURSAL EM PORTUGAL"],
    "KDP": ["KDP CLIENTES, S.A.U.", "KDP ESPAÑA SAU", "KDP GEM PORTUGAL S.A."],
    "Wind and Power": ["WIND AND POWER", "WIND AND POWER, S.A."],
    "Naturgy": ["GAS NATURAL COMERCIALIZADORA", "NATURGY IBERIA S.A."],
}
APART = [
    *("ENERGIA DORADA SL", "ENERGÍA NÓRDICA SL", "ELECTRA ENERGÍA", "ELECTRA DEL VALLE SL"),
    *("PARQUE EÓLICO LA LOMA", "PARQUE EÓLICO EL CERRO", "HARINAS POLO SA", "HARINAS DEL SUR SA"),
    *("GEO LUZ Y GAS SL", "GEO ALTERNATIVA SL", "NORVIANA SL", "Team A", "Team B", "S.A.", "(?)", "-"),
]


def test_the_guess_joins_one_firms_agents_and_no_others_in_any_order():
    agents = [*APART, *(agent for own in TOGETHER.values() for agent in own)]
    proposal = proposed_groups(agents)
    for group, own in TOGETHER.items():
        assert [agent for agent in agents if proposal[agent] == group] == own
    assert len(set(proposal.values())) == len(APART) + len(TOGETHER)
    random.Random(1).shuffle(agents)
    assert proposed_groups(agents) == proposal


@pytest.fixture
def book():
    units = [
        {"unit": "A1", "agent": "NORVIA GENERACIÓN"},
        {"unit": "A2", "agent": "NORVIA GENERACIÓN"},
        {"unit": "B", "agent": "NORVIA ENERGÍA"},
    ]
    return book_of(sell("A1", 10, 5), sell("A2", 20, 6), sell("B", 5, 7), buy("D", 32, 90), units=units)


def groups(book):
    return book.auction.units.group.tolist()


def test_an_agent_that_units_does_not_list_can_join_a_group_and_leave_it(book):
    joined = with_groups(book, {"D": "Town", "NORVIA ENERGÍA": "Town"})
    assert groups(joined) == ["NORVIA GENERACIÓN", "NORVIA GENERACIÓN", "Town", "Town"]
    assert groups(with_groups(joined, {"D": ""}))[2:] == ["Town", "D"]
    assert with_groups(book, {}) is book


def test_a_guess_stays_marked_through_an_edit_and_a_save_in_another_language(book, tmp_path):
    set_language("es")
    guessed = with_groups(with_proposed_groups(book), {"D": "Town"})
    save_book(guessed, tmp_path / "libro.xlsx")
    set_language("en")
    saved = read_book(tmp_path / "libro.xlsx")
    assert groups(saved) == ["Norvia", "Norvia", "Norvia", "Town"]
    assert groups_are_guessed(saved)
    assert with_guess_marked(saved, False).settings.notes == ()
    assert not groups_are_guessed(with_groups(book, {"D": "Town"}))


def test_an_agent_whose_units_disagree_is_listed_with_each_group(book):
    found = agent_groups(edits.with_unit_cell(book, ["A1"], "company_group", "North").auction)
    assert found.agents == ["D", "NORVIA GENERACIÓN", "NORVIA ENERGÍA"]
    assert (found.units.tolist(), found.energy.tolist()) == ([1, 2, 1], [32, 30, 5])
    assert found.groups == [("",), ("", "North"), ("",)]


def test_a_new_unit_joins_its_agents_group_and_a_copied_agent_does_not(book):
    book = with_proposed_groups(book)
    assert groups(edits.with_unit_added(book, "Z", "sell", "NORVIA ENERGÍA", "ES"))[-1] == "Norvia"
    assert groups(edits.with_agent_duplicated(book, "NORVIA ENERGÍA", "Rival"))[2:4] == ["Norvia", "Rival"]
