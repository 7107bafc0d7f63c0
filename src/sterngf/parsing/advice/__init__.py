"""What to tell the user about a text that is refused, or that could be read in two ways."""
