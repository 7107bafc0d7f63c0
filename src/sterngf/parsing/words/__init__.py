"""The words around a formula, such as those of an OEIS title."""
