"""What each method would cost, and the choice among them. No estimate ever touches a result."""
