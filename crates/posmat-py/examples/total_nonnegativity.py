"""Are the Catalan numbers the moments of a measure on the half-line?

They are if their Hankel matrices are totally positive. The eigenvalues then show how
ill-conditioned the moment problem is.
"""

from math import comb

import posmat

catalan = [comb(2 * n, n) // (n + 1) for n in range(79)]
hankel = posmat.gen.hankel(catalan)
assert posmat.tn.check(hankel, strict=True)

spectrum = posmat.tn.svd(hankel)
print(f"Totally positive at order 40, with condition number {spectrum.condition_number:.3e}.")

catalan[40] -= 1000
verdict = posmat.tn.check(posmat.gen.hankel(catalan))
assert not verdict
print("With one term changed, this minor is negative:", verdict.witness)
