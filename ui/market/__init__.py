"""The workspace in which a day's bids are edited and cleared, and the result is explored."""
