"""The tree of a factor, to the terms or the pieces that a product is made of."""
