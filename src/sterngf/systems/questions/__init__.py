"""The states for any question in the language of `--ask`, on any product with a regular factor.

One *reference* choice of a term from each factor gives a place k. Everything that a question needs to know about k
is followed along that choice by a *track*: other copies of the row (`copies`), the entries near k (`nearby`), and
k against a bound, k modulo a number, and powers of k (`places`). A state is one state of each track.

`form` splits a question into parts that need one set of tracks each. `frame` chooses the rows that a system covers,
`stages` prepares the factors, and `runner` runs the tracks: on sequences, which gives a system, or on integers,
which gives one term. `zeros` counts the places that no choice reaches, and `assembly` adds everything up.
"""
