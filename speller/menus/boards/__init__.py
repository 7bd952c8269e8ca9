"""The Open Board Format: one board as .obf, and a set with its pictures and sounds as .obz."""
