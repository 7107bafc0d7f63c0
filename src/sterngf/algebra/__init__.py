"""The value of a syntax tree: a number, a sequence, a polynomial, a quotient or a power series."""
