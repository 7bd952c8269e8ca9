"""The default method: a model of overlapping responses, weighed against the usual decoder."""
