"""The data that ships with the app: starter menus, training text, protocols and pictures."""

from pathlib import Path

ASSETS = Path(__file__).parent
