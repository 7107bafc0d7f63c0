"""The proof that an infinite product is a power series, and its factor as powers of series."""
