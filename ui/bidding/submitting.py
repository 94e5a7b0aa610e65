"""Submit a producer's offers to the open market."""

from functools import partial

from mosim import bidding
from mosim.bidding import Offers
from mosim.faults import InputError
from mosim.files.loading import read_book
from mosim.language import tr
from mosim.market.book import Book
from mosim_samples import SAMPLES
from mosim_samples.words import translated

from ..market.workspace import MarketWorkspace
from ..widgets import dialogs


def submit(market: MarketWorkspace, offers: Offers) -> None:
    context = market.context
    if not market.has_content:
        _offer_the_sample(market, offers)
        return
    try:
        book = bidding.submit(offers, context.document.book)
    except InputError as error:
        dialogs.tell_refusal(context.shell.window, error)
        return
    context.document.edit(tr("Submit the offers of {study}", study=offers.study.title), book)
    context.selection.choose(unit=offers.problem.plants.names[0], block=None)
    market.show_tab("Units")
    context.clearing.clear()
    context.shell.said.emit(
        tr("The offers are now bids up to hour {hour}. Undo takes them out.", hour=len(offers.curves))
    )


def _offer_the_sample(market: MarketWorkspace, offers: Offers) -> None:
    shell = market.context.shell
    question = tr("No market is open. Submit the offers to the sample of a Spanish-style day?")
    if dialogs.ask(shell.window, question, tr("Open the sample")):
        shell.files.queue(
            lambda _: translated(read_book(SAMPLES[0].path)), partial(_open_and_submit, market, offers)
        )


def _open_and_submit(market: MarketWorkspace, offers: Offers, sample: Book) -> None:
    # The user may have opened a book while the sample was read.
    if not market.has_content:
        market.document.open(sample)
    submit(market, offers)
