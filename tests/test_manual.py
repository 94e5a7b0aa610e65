"""The manual's examples give what it prints, its links lead somewhere, and it spells out abbreviations.

A worked example is read straight from its page:

- A table after a line that ends in "Sheet **Bids**:" is that sheet. It replaces an earlier sheet of its name,
  and a sheet of bids starts a new book.
- A table whose first header begins with "Result" holds figures of that book. `FIGURES` lists the rows that it
  may have. A column is for the hour that its header names, or else for the day. Settings are those in
  backticks in the first header and the column's own. An empty cell is not checked.
- A table whose first header begins with "Step under" lists the cuts and lifts of the Spanish repair.
"""

import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import mosim
from mosim.analysis.designs import congestion_cost
from mosim.arrays import WH
from mosim.cli.commands import mosim as commands
from mosim.market.conditions import Condition
from mosim.market.rule_sets import RULE_SETS
from mosim.market.settings import PRESETS, SETTINGS
from mosim.market.steps import Cut, Lifted

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOR_DEVELOPERS = ("architecture.md", "performance.md")


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_markets", tmp_path / "sample_markets")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("beside_the_samples")
def test_the_example_commands_run(tmp_path):
    """Real days are not shipped, so a replay is left out."""
    text = "\n".join(text_of(page) for page in PAGES)
    for block in re.findall(r"^```\w*\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        for line in re.findall(r"^mosim (?!replay)(.*)", block, re.MULTILINE):
            done = CliRunner().invoke(commands, shlex.split(line, comments=True))
            assert done.exit_code == 0, f"mosim {line}: {done.output}"
    assert {"results.xlsx", "offers.xlsx", "my_game"} <= {file.name for file in tmp_path.iterdir()}


@pytest.mark.usefixtures("beside_the_samples")
def test_the_python_examples_run(tmp_path):
    for page in PAGES:
        for example in re.findall(r"```python\n(.*?)```", text_of(page), re.DOTALL):
            exec(example, {})
    assert (tmp_path / "results.xlsx").is_file()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#]+)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", text_of(page)):
        target = page.parent / name if name else page
        headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
        anchors = [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
        assert anchor in anchors, f"{name}#{anchor}"


ABBREVIATIONS = {
    "AGC": "automatic generation control",
    "ARIMA": "autoregressive integrated moving average",
    "CAB": "cabecera",
    "CSV": "comma-separated values",
    "CVaR": "conditional value at risk",
    "DEM": "multi-market deterministic",
    "DET": "detalle",
    "DEU": "single-market deterministic",
    "EEM": "multi-market stochastic",
    "EEV": "expected-value",
    "ENTSO-E": "transmission system operators",
    "EUPHEMIA": "market integration algorithm",
    "GME": "gestore dei mercati energetici",
    "HHI": "herfindahl-hirschman index",
    "JSON": "javascript object notation",
    "OMIE": "iberian market operator",
    "RP": "recourse problem",
    "TMI": "total income margin",
    "TOML": "minimal language",
    "VSS": "value of the stochastic solution",
}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.name not in FOR_DEVELOPERS], ids=lambda page: page.name
)
def test_an_abbreviation_is_spelt_out_where_a_page_first_uses_it(page):
    lines = [line for line in text_of(page).splitlines() if not line.startswith("#")]
    unexplained = []
    for short, words in ABBREVIATIONS.items():
        uses = [line for line in lines if re.search(rf"\b{short}\b", line)]
        if uses and words not in uses[0].lower():
            unexplained.append(short)
    assert unexplained == []


def tables_of(page):
    """Yield each table's heading, the line of text before it, and its rows of cells."""
    heading = ""
    before = ""
    for paragraph in text_of(page).strip().split("\n\n"):
        if paragraph.startswith("#"):
            heading = paragraph.lstrip("# ")
        elif paragraph.startswith("|"):
            header, _rule, *body = paragraph.splitlines()
            rows = [[cell.strip() for cell in line[1:-1].split("|")] for line in (header, *body)]
            yield heading, before, rows
        before = paragraph


def table_of_the_rules(first_header):
    (table,) = (rows for _, _, rows in tables_of(ROOT / "docs" / "rules.md") if rows[0][0] == first_header)
    return table


def test_the_table_of_conditions_is_that_of_the_rule_sets():
    header, *rows = table_of_the_rules("Condition")
    by_words = {condition.words: condition for condition in Condition}
    conditions = [by_words[re.match(r"\[(.*?)\]", row[0])[1].lower()] for row in rows]
    printed = {}
    for column, name in enumerate(header[1:], start=1):
        applied = {one for one, row in zip(conditions, rows, strict=True) if row[column] == "yes"}
        printed[name.strip("`")] = applied
    assert printed == {name: set(rule_set.conditions) for name, rule_set in RULE_SETS.items()}


def test_the_table_of_presets_is_that_of_the_menu():
    _header, *rows = table_of_the_rules("Preset")
    printed = {name: [cell.strip("`") for cell in cells] for name, *cells in rows}
    assert printed == {name: [str(value) for value in preset.values()] for name, preset in PRESETS.items()}


@dataclass(frozen=True)
class Example:
    place: str
    sheets: dict[str, list[list[str]]]
    printed: list[list[str]]

    def load(self, folder):
        """Type the sheets into a workbook, as a reader would, and open it."""
        workbook = openpyxl.Workbook(write_only=True)
        for title, rows in self.sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append([number_or_text(cell) for cell in row])
        workbook.save(folder / "example.xlsx")
        return mosim.load(folder / "example.xlsx")


def number_or_text(cell):
    if re.fullmatch(r"-?\d[\d,.]*", cell):
        return float(cell.replace(",", ""))
    return cell or None


def examples(first_header):
    found = []
    for page in PAGES:
        sheets = {}
        for heading, before, rows in tables_of(page):
            if caption := re.search(r"Sheet \*\*([\w ]+)\*\*:$", before):
                kept = {} if caption[1] == "Bids" else sheets
                sheets = kept | {caption[1]: rows}
            elif rows[0][0].startswith(first_header):
                found.append(Example(f"{page.name}: {heading}", sheets, rows))
    return found


def cleared(book, headers):
    """Clear with the settings that some headers name. No two settings have a choice of the same name."""
    for choice in re.findall(r"`(.*?)`", headers):
        (key,) = (setting.key for setting in SETTINGS if choice in setting.choices)
        book = book.with_setting(key, choice)
    options = {"search_iterations": 0} if "First valid solution" in headers else {}
    result = mosim.clear(book, **options)
    assert result.findings == ()
    return result


def energy(result, unit, verb):
    assert f"{result.as_dict()['units'][unit]['side']}s" == verb
    return result.energy(unit)


def received(amount, verb):
    return amount if verb == "receives" else -amount


def gain(result, unit, kind):
    return getattr(result.accounts, kind)[result.auction.units.index[unit]].tolist()


FIGURES = {
    r"Price \(EUR/MWh\)": lambda result: result.prices(),
    r"Price in (\w+) \(EUR/MWh\)": lambda result, zone: result.prices(zone),
    r"National price \(EUR/MWh\)": lambda result: result.as_dict()["national_price"],
    r"(\w+) (sells|buys) \(MWh\)": energy,
    r"Flow from (\w+) to (\w+) \(MW\)": lambda result, *zones: result.as_dict()["flows"][">".join(zones)],
    r"Export from (\w+) to (\w+) \(MW\)": (
        lambda result, *zones: result.as_dict()["borders"][">".join(zones)]["exchange"]
    ),
    r"(\w+) (receives|pays) \(EUR\)": (
        lambda result, unit, verb: received(result.as_dict()["units"][unit]["amount"], verb)
    ),
    r"(\w+) (receives|pays) under contracts \(EUR\)": (
        lambda result, unit, verb: received(result.as_dict()["contracts"][unit], verb)
    ),
    r"(\w+)'s (surplus|profit) \(EUR\)": gain,
    r"Ratio of (\w+)": lambda result, order: result.as_dict()["block_orders"][order],
    r"Withdrawn": lambda result: ", ".join(result.as_dict()["withdrawn"]),
    r"TMI \(EUR\)": lambda result: result.outcome.search.tmi,
    r"Welfare \(EUR\)": lambda result: result.as_dict()["welfare"],
    r"Congestion rent \(EUR\)": lambda result: result.as_dict()["congestion_rent"],
    r"Congestion cost \(EUR\)": congestion_cost,
}
"""By the label of a row: how to get its figure for the day, or a list of them by hour."""


def figure(result, label, header):
    (pattern,) = (pattern for pattern in FIGURES if re.fullmatch(pattern, label))
    value = FIGURES[pattern](result, *re.fullmatch(pattern, label).groups())
    if hour := re.fullmatch(r"Hour (\d+)", header):
        value = value[int(hour[1]) - 1]
    elif isinstance(value, list):
        value = sum(value)
    return "none" if value is None else value


@pytest.mark.parametrize("example", examples("Result"), ids=lambda example: example.place)
def test_a_worked_example_gives_its_printed_result(example, tmp_path):
    book = example.load(tmp_path)
    headers, *rows = example.printed
    for column, header in enumerate(headers[1:], start=1):
        result = cleared(book, f"{headers[0]} {header}")
        printed = {row[0]: number_or_text(row[column]) for row in rows if row[column]}
        assert {label: figure(result, label, header) for label in printed} == pytest.approx(printed), header


@pytest.mark.parametrize("example", examples("Step under"), ids=lambda example: example.place)
def test_a_worked_repair_takes_its_printed_steps(example, tmp_path):
    headers, *rows = example.printed
    result = cleared(example.load(tmp_path), headers[0])
    taken = []
    for step in result.outcome.steps:
        if isinstance(step, Cut | Lifted):
            ceiling = step.ceiling / WH if isinstance(step, Cut) else "lifted"
            taken.append([len(taken) + 1, result.auction.units.name[step.unit], step.period + 1, ceiling])
    assert taken == [[number_or_text(cell) for cell in row] for row in rows]


@pytest.mark.parametrize("page", sorted((ROOT / "docs").glob("rules-*.md")), ids=lambda page: page.name)
def test_every_table_on_a_page_of_rules_is_part_of_a_checked_example(page):
    """A mistyped caption or header would otherwise drop an example from these tests unnoticed."""
    for heading, before, rows in tables_of(page):
        assert before.endswith("**:") or rows[0][0].startswith(("Result", "Step under")), heading
