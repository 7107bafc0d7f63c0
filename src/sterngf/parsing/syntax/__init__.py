"""Characters to a tree, and a tree back to text."""
