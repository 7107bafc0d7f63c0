"""Results to text: formats, derivations, books and plots."""
