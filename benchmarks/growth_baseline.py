"""A growth rate by SciPy's power iteration, on the matrix that sterngf builds. It proves nothing."""

import json
import sys

import numpy as np
from scipy.sparse import csr_matrix

from sterngf import Array, Resources

problem = json.loads(sys.argv[1])
array = Array(problem["factor"], seq=problem["seq"], resources=Resources(limit=10**7))
system = array._study.inquiry(problem["alpha"]).planner.solution.construction.rough
values = np.array(system.table, float)[np.array(system.weights)]
matrix = csr_matrix((values, (system.rows, system.columns)), (system.size,) * 2)
vector, rate, before = np.ones(system.size), 0, 1
while abs(rate - before) > 1e-14 * rate:
    vector = matrix @ vector
    rate, before = vector.sum(), rate
    vector /= rate
print(rate)
