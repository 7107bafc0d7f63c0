"""How much memory the basic objects take, in bytes. Estimates multiply these by counts of objects."""

DENSE_ENTRY = 100  # an entry of a dense row, while it is read
SPARSE_ENTRY = 400  # an entry in a dictionary, with its place
ENTRY_BIT = 0.5  # and for each bit of either, with its copies
PRINTED_ENTRY = 200  # an entry that is handed out and printed
PRINTED_BIT = 1

TERM = 150  # a term in a list of results
VECTOR_ENTRY = 64  # an entry of an exact vector in the kernel
VECTOR_BIT = 1 / 6
FAR_TERM_BIT = 2  # for each bit of all the products of a halving

TUPLE = 150  # a tuple of shifts in a dictionary
SHIFT = 40  # and for each of its shifts
FACTOR_TERM = 100  # a term of a factor
BIT = 1 / 8  # a bit of an exponent or a weight

CORRELATION = 200  # an entry of a correlation under drift, in two levels
CORRELATION_BIT = 1 / 12
POINT, POINT_PER_JOB = 400, 100  # a state at one root of unity, and more for each task that runs at once
