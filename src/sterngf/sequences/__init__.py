"""What holds of a C-finite sequence at all later levels, and the roots and periods that prove it."""
