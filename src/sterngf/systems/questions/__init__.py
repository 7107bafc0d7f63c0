"""The states for any question in the language of `--ask`, on any product with a regular factor.

One *reference* choice of a term from each factor gives a place k. Everything that a question needs to know about k
is followed along that choice by a *track*, as in an automaton with several tracks: other copies of the row (`joint`),
the entries near k (`nearby`), and k against a bound, k modulo a number, and powers of k (`places`). A state is one
state of each track.

1. `summand` writes the question as a polynomial (`resolving`, `algebra`, `expansion`), and that as a sum of `parts`
   (`splitting`), each of which needs one set of tracks.
2. `progressions` chooses the rows that a system covers, and `transitions` prepares their factors.
3. `automaton` runs a part's tracks: on sequences, which gives a system, or on integers, which gives one term.
4. `zeros` and `zero_system` count the places that no choice reaches.
5. `assembly` adds everything up. `singles` does so for an expression in single entries.
"""
