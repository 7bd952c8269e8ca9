"""The patient's screen: a scene becomes a list of strokes, and only new ones are painted."""
