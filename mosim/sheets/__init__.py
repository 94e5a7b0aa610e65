"""Sheets of typed cells, and sheets of settings. Nothing here knows what a market is."""
