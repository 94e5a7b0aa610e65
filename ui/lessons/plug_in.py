"""Add the lessons to a window."""

from mosim.language import N_, tr

from ..bidding.workspace import BiddingWorkspace
from ..market.workspace import MarketWorkspace
from ..shell import start
from ..shell.window import Window
from ..widgets.tiles import Tile
from .controller import LessonController
from .hosts import MarketLessonHost, StudyLessonHost


def install_lessons(window: Window, market: MarketWorkspace, bidding: BiddingWorkspace) -> None:
    lessons = LessonController(window, MarketLessonHost(market), StudyLessonHost(bidding))
    window.menus.learning.add(N_("&Lessons"), lessons.show_list, "Ctrl+L")
    tile = Tile(
        tr("Take the lessons"), tr("New here? One idea at a time, each with a task."), lessons.show_list
    )
    window.start.add_tiles(start.LEARN_FIRST, lambda: [tile])
    window.add_plug_in(lessons)
