"""Haemoglobin in, probabilities out: features, classifiers and their evaluation."""
