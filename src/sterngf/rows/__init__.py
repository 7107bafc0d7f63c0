"""Expanding a row or a series: dense, sparse or truncated."""
