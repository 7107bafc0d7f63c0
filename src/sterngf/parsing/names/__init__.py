"""Which letter is the variable, the index, a parameter or a sequence."""
