"""Exact terms by four methods, and the choice between them."""
