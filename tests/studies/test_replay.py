"""OMIE's newer files, and the replay of real days."""

import json

import openpyxl
import pytest
from click.testing import CliRunner

import mosim
from mosim.cli.commands import mosim as command
from mosim.files.book_writer import save_book
from mosim.files.omie.kinds import OmieFile
from mosim.files.omie.published import read_prices
from mosim.studies.replay import replay
from tests.books import SHARED, needs_real_data
from tests.files.omie.omie_files import STAMP, write_day, write_new_day

OMIE = SHARED / "omie"


@pytest.mark.parametrize(("periods", "hours"), [(24, 1), (96, 0.25)])
def test_a_new_layout_day_is_known_by_content_with_its_orders_and_capacities(periods, hours, tmp_path):
    book = mosim.load(write_new_day(tmp_path / "day", periods))
    figures = mosim.clear(book).as_dict()
    assert (figures["rules"], str(book.settings.date), figures["prices"]["ES"]) == (
        "european",
        "2025-01-15",
        [50] * periods,
    )
    assert figures["units"]["GAS"]["energy"][:3] == [30 * hours, 70 * hours, 0]
    assert figures["block_orders"] == {"DAM-3": 0, "DAM-4": 1}
    assert (figures["borders"]["ES>FR"]["exchange"][0], book.links["capacity"][[0, -1]].tolist()) == (
        -30,
        [1500, 1000],
    )
    assert any("dropped: 1." in note for note in book.settings.notes)
    save_book(book, tmp_path / "day.xlsx")
    assert mosim.load(tmp_path / "day.xlsx") == book


def test_with_capacities_and_hourly_prices_france_bids_for_itself_in_every_quarter(tmp_path):
    (tmp_path / "france.csv").write_text(
        "Date,Period,Price\n2025-01-15,1,70\n2025-01-15,2-24,5\n", encoding="utf-8"
    )
    book = mosim.load(write_new_day(tmp_path / "day", 96), neighbour_prices=tmp_path / "france.csv")
    assert mosim.clear(book).as_dict()["borders"]["ES>FR"]["exchange"][3:5] == [90, -80]


def test_aggregate_curves_are_a_book_without_conditions(tmp_path):
    lines = [
        "OMEL - Mercado de electricidad;Fecha Emisión :01/01/2009;;02/01/2009;Mercado diario;;",
        "",
        "Hora;Fecha;Pais;Unidad;Tipo Oferta;",
    ]
    lines += [
        f"1;02/01/2009;MI;;{line};"
        for line in ("C;1.200,0;18,030;O", "V;1.000,0;0;O", "V;500,0;5,369;O", "V;200,0;5,369;C")
    ]
    (tmp_path / "curves.txt").write_bytes("\n".join(lines).encode("latin-1"))
    figures = mosim.clear(mosim.load(tmp_path / "curves.txt")).as_dict()
    assert (figures["prices"]["ES"][:2], figures["volume"][0]) == ([53.69, None], 1200)


def test_a_bad_day_is_reported_and_the_others_go_on(tmp_path):
    write_new_day(tmp_path / "days" / "good")
    old = write_day(tmp_path / "days" / "old")
    (old / f"pdbf_{STAMP}.1").write_text(
        "PDBF;\n2025;01;15;1;COAL;45;;1;5;\n2025;01;15;1;COAL;9;77;1;5;\n*\n", encoding="ascii"
    )
    (tmp_path / "days" / "bad.zip").write_bytes(b"PK cut off")
    done = CliRunner().invoke(
        command, ["replay", str(tmp_path / "days"), "--json", "-o", str(tmp_path / "report.xlsx")]
    )
    printed = json.loads(done.stdout)
    assert (done.exit_code, [day["exact_periods"] for day in printed["days"]], len(printed["failed"])) == (
        2,
        [24, 0],
        1,
    )
    assert (printed["days"][0]["official"], printed["days"][0]["mean_error"]) == ({"ES": [50] * 24}, 0)
    sheets = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert (STAMP[:4] + "-01-15", "COAL", 1, 50, 45, 5) in sheets["Unit differences"].values
    assert "bad.zip" in [row[0] for row in sheets["Inputs and faults"].values]


def test_shifting_the_official_prices_changes_only_the_score(tmp_path):
    day = write_day(tmp_path / "day")
    (before,) = replay([day])
    file = day / f"marginalpdbc_{STAMP}.1"
    file.write_bytes(
        file.read_bytes().replace(b";8;7;\r", b";108;107;\r").replace(b";7;7;\r", b";107;107;\r")
    )
    (after,) = replay([day])
    assert (after.accuracy.prices == before.accuracy.prices).all()
    assert (after.accuracy.official == before.accuracy.official + 100).all()


@needs_real_data
def test_every_real_day_gives_the_official_price_in_every_hour_and_the_official_programme():
    days = [one.accuracy for one in replay([OMIE / "days"], OMIE / "france_prices.csv")]
    assert [day.exact_periods for day in days] == [day.prices.shape[1] for day in days]
    assert (len(days), {day.verdict for day in days}) == (16, {"Audit passed"})
    assert min(day.share_within for day in days[:8]) >= 99.9


@needs_real_data
@pytest.mark.parametrize(
    ("name", "periods", "first"),
    [
        ("PMD_20030802.txt", 24, 45.53),
        ("PMD_20090601.txt", 24, 39.97),
        ("PrecioMD_OMIE_20200329.txt", 23, 27.13),
        ("PrecioMD_OMIE_20201022.txt", 24, 39.55),
        ("PrecioMD_OMIE_20223010.txt", 25, 139.17),
        ("INT_PBC_EV_H_1_01_10_2025_01_10_2025.TXT", 96, 105.1),
    ],
)
def test_a_real_price_report_is_read_whole(name, periods, first):
    prices = read_prices(OmieFile(name, (OMIE / "reports" / name).read_bytes()))["ES"]
    assert (len(prices), prices[0]) == (periods, first)


@needs_real_data
def test_real_curves_clear():
    result = mosim.clear(mosim.load(OMIE / "reports" / "OfferAndDemandCurve_1_20090102.TXT"))
    assert 10 < result.prices()[0] <= 53.69
