"""The user's texts to the values of `model`: which kind of array a text is, and what a question asks."""
