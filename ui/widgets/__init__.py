"""Widgets, layouts and dialogs that know nothing of the window."""
