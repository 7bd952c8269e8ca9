"""Trials in time: their phases, and the recent signal that they are cut from."""
