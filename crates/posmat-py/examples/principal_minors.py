"""Recover the kernel of a determinantal point process from its inclusion probabilities.

The probability that a set is in the sample is the principal minor of that set.
"""

from fractions import Fraction

import posmat

kernel = [[Fraction(x, 10) for x in row] for row in [[5, 1, 2], [1, 5, -1], [2, -1, 5]]]
assert posmat.minors.check(kernel)

table = posmat.minors.all(kernel)
for position, probability in enumerate(table.minors):
    print(table.indices(position), probability)

found = posmat.minors.solve(table, symmetric=True)
assert found.exact and posmat.minors.same(kernel, found.matrix)
print(found)
