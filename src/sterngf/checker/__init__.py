"""A second opinion on a saved result, from code that shares nothing with the engine or its parser.

It is written to be read. `syntax` turns canonical text into trees. `own_tables` has the functions, and `named`
and `table` give the product from the definitions. `sums` (for a window) and `answers` (for a question) give u(n) by
expansion and by integer offsets, and `opinion` compares those with what a file claims.

It works modulo fresh random primes and at random values of the parameters, so it proves nothing, but no fault can be
tuned to slip past it. Of other code it uses only Python's library and FLINT's arithmetic.
"""
