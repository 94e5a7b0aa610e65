"""The pages, in the order of the sidebar, which is the order in which a trainee's questions come."""

from .bids import BIDS
from .company import COMPANY
from .compare import COMPARE
from .conditions import CONDITIONS
from .day import DAY
from .flows import NETWORK
from .hour import HOUR
from .theory import THEORY

PAGES = (BIDS, DAY, HOUR, COMPANY, CONDITIONS, NETWORK, COMPARE, THEORY)
TABS = tuple(tab for page in PAGES for tab in page.tabs)
