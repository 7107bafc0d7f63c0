"""The growth of the terms, from the roots of the denominator."""
