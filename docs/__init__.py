"""The manual, which the window shows on F1."""

from pathlib import Path

FOLDER = Path(__file__).parent
