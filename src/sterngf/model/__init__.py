"""Plain values: numbers, sequences, products, windows, linear systems and rational functions."""
