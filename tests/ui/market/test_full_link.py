"""The Hour chart where a link is full, and both of its sides have one price."""

from mosim.files.book_writer import save_book
from mosim_ui.market.charts.curves import SupplyDemandChart
from tests.books import book_of, buy, link, sell


def test_each_side_of_a_full_link_has_its_own_curves(user, tmp_path):
    bids = [sell("P", 100, 20), sell("B", 50, 40), buy("E", 70, 30)]
    book = book_of(*bids, units=[{"unit": "P", "zone": "PT"}], links=[link("PT", "ES", 40)])
    save_book(book, tmp_path / "link.xlsx")
    user.opens(tmp_path / "link.xlsx")
    user.goes_to("Hour")
    curves = user.sees(SupplyDemandChart)
    for zone in ("ES", "PT"):
        user.context.selection.choose(zone=zone)
        user.wait()
        assert curves.heading.text() == f"Supply and demand, hour 1 (00:00), {zone}"
        assert curves.zone.isVisible()
