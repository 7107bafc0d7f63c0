"""What a generating function says about its terms: growth and closed forms."""
