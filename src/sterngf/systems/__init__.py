"""Model to linear system: basis, overlaps, states, start values, lumping."""
