"""Text to syntax trees. Nothing here computes with what a tree means."""
