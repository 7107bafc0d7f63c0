"""The peer: FLINT's dense characteristic polynomial of an exported matrix. It gives a denominator's multiple.

python peer.py system.json
"""

import json
import sys

from flint import fmpz_mat

with open(sys.argv[1]) as file:
    system = json.load(file)
matrix = fmpz_mat(system["size"], system["size"])
for row, column, value in system["entries"]:
    matrix[row, column] = int(value)
print(",".join(map(str, matrix.charpoly().coeffs()[::-1])))
