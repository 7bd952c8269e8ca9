"""Recordings in the formats that devices and analysis tools write."""
