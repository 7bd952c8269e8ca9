"""Probabilities in, words out: menus, switches, sessions, profiles, the voice and the screens."""

__version__ = "0.1.0"
