"""Results by plant name, company group and folded technology, and the search for them."""

import pytest

import mosim
from mosim.analysis import tables
from mosim.analysis.colours import colour_of
from mosim.analysis.companies import groups_are_guessed
from mosim.analysis.comparison import Comparison
from mosim.analysis.concentration import concentration
from mosim.analysis.directory import Directory
from mosim.analysis.technologies import FAMILY_OF, technology_words
from mosim.language import set_language, tr
from mosim.market import edits
from mosim.market.groups import with_groups, with_guess_marked
from tests.books import SHARED, book_of, buy, needs_real_data, sell

COLUMNS = ("unit", "plant", "agent", "company_group", "technology")
UNITS = [
    ("BES4", "Besós 4", "NORVIA GENERACIÓN", "Norvia", "Ciclo Combinado"),
    ("BES5", "Besós 5", "NORVIA GENERACIÓN", "Norvia", "Ciclo Combinado"),
    ("LOMA", "La Loma", "NORVIA VERDE", "Norvia", "RE Mercado Eólica"),
    ("BES", "", "TESAL, S.A.", "Tesal", "Mine"),
]
BIDS = [sell("BES4", 20, 50), sell("BES5", 30, 40), sell("LOMA", 40, 0), sell("BES", 10, 1), buy("D", 85, 90)]


def named_book(columns=COLUMNS):
    rows = [{key: cell for key, cell in zip(COLUMNS, row, strict=True) if key in columns} for row in UNITS]
    return book_of(*BIDS, units=rows)


def columns(fields):
    return {field.title: field.values.tolist() for field in fields}


def test_omies_labels_are_folded_and_translated_and_the_users_own_are_not():
    set_language("es")
    words = ["Mine", "Ciclo combinado", "Ciclo combinado", tr("Not given"), "Eólica"]
    assert technology_words(named_book().auction.units).tolist() == words


def test_plain_spanish_labels_in_a_book_of_ones_own_stay_as_typed():
    book = book_of(sell("A", 1, 1), units=[{"unit": "A", "technology": "Ciclo Combinado"}])
    assert technology_words(book.auction.units).tolist() == ["Ciclo Combinado"]


def test_each_folded_technology_has_a_colour_of_its_own_in_any_language_and_order():
    families = sorted(set(FAMILY_OF.values()))
    in_english = colour_of(families, by_meaning=True)
    set_language("es")
    in_spanish = colour_of(map(tr, reversed(families)), by_meaning=True)
    assert len(set(in_english.values())) == len(families)
    assert {family: in_spanish[tr(family)] for family in families} == in_english


def test_tables_have_names_and_originals_only_if_the_book_does():
    units = columns(tables.unit_table(mosim.clear(named_book())))
    titles = ("Unit", "Plant name", "Company group", "Technology", "Agent", "OMIE's technology")
    row = ["LOMA", "La Loma", "Norvia", "Wind", "NORVIA VERDE", "RE Mercado Eólica"]
    assert [units[title][-1] for title in titles] == row
    plain = columns(tables.block_table(mosim.clear(named_book(("unit", "agent")))))
    assert [title for title in plain if title in titles] == ["Unit", "Agent"]


def test_a_column_of_groups_says_while_they_are_a_guess():
    for is_guess, header in ((True, "Company group (a guess)"), (False, "Company group")):
        result = mosim.clear(with_guess_marked(named_book(), is_guess))
        assert tables.block_table(result)[2].header == header


def test_shares_and_energy_without_technologies_go_by_group():
    result = mosim.clear(named_book(COLUMNS[:-1]))
    found = concentration(result)
    assert (found.agents, found.sold.tolist()) == (["Norvia", "Tesal"], [[75], [10]])
    assert columns(tables.technology_table(result)) == {"Hour": [1], "Norvia": [75], "Tesal": [10]}
    assert tables.energy_title(result) == "Energy sold by company group"


def test_regrouping_is_no_gain_but_a_plant_that_changes_its_agent_is():
    book = named_book()

    def gains(present):
        table = columns(Comparison(mosim.clear(book), mosim.clear(present)).company_gains())
        return dict(zip(table["Company group"], table["Amount change"], strict=True))

    assert gains(with_groups(book, {"NORVIA VERDE": "Green"})) == dict.fromkeys(
        ["D", "Green", "Norvia", "Tesal"], 0
    )
    sold = with_groups(edits.with_unit_cell(book, ["LOMA"], "agent", "TESAL, S.A."), {"TESAL, S.A.": "Tesal"})
    assert gains(sold) == {"Tesal": 40 * 50, "D": 0, "Norvia": -40 * 50}


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("BESOS", ["Besós 5 (BES5)", "Besós 4 (BES4)"]),
        ("bes", ["BES", "Besós 5 (BES5)", "Besós 4 (BES4)"]),
        ("4 besós", ["Besós 4 (BES4)"]),
        ("norvia verde", ["NORVIA VERDE", "La Loma (LOMA)"]),
        ("norvia combined", ["Norvia", "Besós 5 (BES5)", "Besós 4 (BES4)"]),
        ("ciclos norvia", ["Norvia", "Besós 5 (BES5)", "Besós 4 (BES4)"]),
        ("wind", ["La Loma (LOMA)"]),
        ("esal", ["Tesal", "TESAL, S.A.", "BES"]),
        ("d", ["D"]),
        ("tesal wind", []),
        (".*", []),
    ],
)
def test_a_search_finds_what_has_all_the_words_with_the_largest_first(typed, found):
    assert [listing.name for listing in Directory(named_book().auction).find(typed)] == found


@needs_real_data
def test_a_real_day_opens_with_names_guessed_groups_and_every_label_folded():
    book = mosim.load(SHARED / "omie" / "days" / "omie_20250310.zip")
    units = book.auction.units
    assert (units.label[units.index["ACE3"]], units.group[units.index["ACE4"]]) == (
        "Aceca 3 (ACE3)",
        "Naturgy",
    )
    assert groups_are_guessed(book)
    assert set(units.technology) - {""} <= FAMILY_OF.keys()
