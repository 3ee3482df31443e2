"""Which stars with arms of 1, 2 and k edges are Dynkin diagrams?"""

import posmat


def star(k: int) -> list[list[int]]:
    """The Gram matrix: 1 on the diagonal, and -1 above it for each edge."""
    edges = {(0, 1), (0, 2), (2, 3), (0, 4), *((i, i + 1) for i in range(4, k + 3))}
    return [[(i == j) - ((i, j) in edges) for j in range(k + 4)] for i in range(k + 4)]


forms = [posmat.dynkin(star(k)) for k in range(1, 7)]
for k, form in enumerate(forms, 1):
    print(k, form.definiteness, form.type, form.witness)
assert [form.type for form in forms if form] == ["D5", "E6", "E7", "E8"]
