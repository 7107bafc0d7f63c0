"""Text to model. Nothing here evaluates text as code."""
