"""What is particular to Ekhad and Zeilberger's paper: Stanley's J, the books, and the Maple calls."""
