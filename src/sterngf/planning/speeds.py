"""How long the basic operations take, in seconds on one core.

Estimates multiply these by counts of operations. They choose between methods and refuse hopeless requests, and never
touch a result. `python benchmarks/speeds.py` times each operation, and prints it beside the figure here; these are
the better of two runs on an AMD EPYC with AVX2, rounded to one digit.
"""

# Python
PYTHON_ADD = 9e-8  # one sum of two small integers, within a list
PYTHON_ADD_BIT = 4e-11  # and for each bit of long ones
PYTHON_PRODUCT = 1e-7  # one product of two small integers
PYTHON_PRODUCT_DIGITS = 1e-8  # and for long ones, times (their 30-bit digits)^1.6
SPARSE_TERM = 5e-7  # one product of two terms, added into a dictionary
TUPLE_STEP = 1e-6  # one shift of a tuple moved, and the tuple looked up
LEVEL = 4e-6  # the next factor's exponents, as integers
ENTRY = 2e-7  # one entry of a FLINT polynomial, as a Python integer
VALUE = 1e-6  # one entry, handed out and printed
DECIMAL_BIT = 3e-10  # and for a long one, times (its bits)^1.3

# FLINT
DENSE_WORD = 7e-9  # one coefficient of a shifted sum of polynomials, if it fits a word
DENSE_LONG = 1e-7  # the same if it does not
DENSE_BIT = 4e-11  # and for each of its bits
LONG_PRODUCT_BIT = 1e-8  # for each bit of a far term: all the products of a halving
HALVING = 1e-6  # one coefficient in one step of a halving, modulo a small number
CHARPOLY = 1e-10  # size^3 times this, for each word of the entries
PRIME = 1e-5  # finding one word-size prime, and its part in a reconstruction
REDUCED_ENTRY = 1.5e-6  # one entry of a power modulo a word, filed under its place
QUOTIENT_TERM = 3e-8  # one product of two terms, in a product or an exact quotient of sparse polynomials

# The kernels
LANE_STEP = 6e-10  # one product modulo a prime in each lane of a vector
EXACT_ENTRY = 5e-10  # one entry of a matrix times 900 bits of an exact vector
RESIDUE_ENTRY = 5e-10  # one entry of a matrix times a residue modulo one prime
DENSE_LIMB = 5e-10  # one term of a factor times 32 bits of an entry of a dense row
SOLVING = 2e-14  # times states^2 * entries * (bits gained in a step)^2
TRANSFORM = 1e-7  # one coefficient of a series modulo a word, for each bit of the length
