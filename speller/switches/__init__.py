"""Switches turn one trial's task probabilities at a time into choices."""
