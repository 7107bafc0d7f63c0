"""The process and its means: cores and memory, the limits on them, progress, and writing files."""
