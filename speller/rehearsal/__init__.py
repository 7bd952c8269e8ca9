"""Rehearsing: the real session, with a stand-in for the patient and no window."""
