"""The operator's work, without a window: protocols, cued runs, practice, training and checks."""
