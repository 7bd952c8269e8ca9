"""Stand-ins for a person who wears a sensor."""
