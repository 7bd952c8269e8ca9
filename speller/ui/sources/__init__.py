"""Choosing a source, and saying what its columns mean."""
