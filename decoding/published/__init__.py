"""The methods of four published studies, as pipelines of small steps. See docs/methods.md."""
