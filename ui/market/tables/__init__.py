"""The tables that only a market has."""
