"""How well methods decode one person: their comparison, its plots, and one HTML page."""
