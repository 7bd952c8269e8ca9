"""Trials in time: the loop that the window and a rehearsal both run."""
