"""Rehearsing: a stand-in for the patient, what it is asked to do, and how long that takes."""
