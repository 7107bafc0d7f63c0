"""A second opinion on a saved result, from code that shares nothing with the engine or its parser.

It is written to be read.

- `trees` turns canonical text into trees. `built_in`, `definitions` and `rows` give the product from the definitions.
  `question` takes the question apart, and `aggregates` says what each kind of question makes of its values.
- `prover` proves a generating function. It stands alone, and `gf --format proof` hands it out. `stating` reads its data
  from the text, with `regular` and `annihilators`. `proof_attempt` runs it within a budget, and compares a large
  function with its system at a `random_point`.
- For terms, `enumeration` finds u(n) from the expanded row, and `answers` and `by_digits` find it far out, from
  `intervals`. `opinion` compares, modulo fresh random primes and at random values of the parameters. That proves
  nothing, but no fault can be tuned to slip past it.
- `radius` and `poles` check growth rates, and `drift` the hypotheses of the theorems about drift.

Of other code it uses only Python's library and FLINT's arithmetic.
"""
