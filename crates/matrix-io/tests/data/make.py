"""Writes the binary files of this folder, and the archives of `../written`.

It needs NumPy, SciPy and openpyxl.
"""

import datetime
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from scipy.io import savemat
from scipy.sparse import csc_array, save_npz

HERE = Path(__file__).parent
A = np.array([[1, 0, -2.5], [0, 4, 300]])

variables = {
    "dense": A,
    "sparse": csc_array(A),
    "complex": A + 1j * A,
    "sparse_complex": csc_array(A + 1j * A),
    "logical": csc_array(A > 0),
    "wide": np.array([[2**63 + 1]], dtype=np.uint64),
    "single": np.array([[1 / 3]], dtype=np.float32),
    "cube": np.ones((2, 2, 2)),
    "text": "no matrix",
}
savemat(HERE / "v6.mat", variables)
savemat(HERE / "v7.mat", variables, do_compression=True)
savemat(HERE / "v4.mat", {"dense": A}, format="4")

SHEETS: dict[str, list[list[object]]] = {
    "labelled": [
        ["Rates"],
        [],
        [None, None, "a", "b"],
        [None, "a", 0.1, "1/3"],
        [None, "b", 1.125, 2],
    ],
    "date": [[1, 2], [3, datetime.date(2026, 1, 2)]],
    "formula": [[1, 2], ["=A1", "=B1"]],
}
book = Workbook()
for name, rows in SHEETS.items():
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
book.save(HERE / "book.xlsx")

WRITTEN, WIDE = HERE.parent / "written", np.array([[5, 0, 4], [0, 8, 9]])
np.savez(WRITTEN / "np_one.npz", WIDE)
np.savez_compressed(WRITTEN / "np_two.npz", a=WIDE, b=WIDE.T)
for layout in ("csr", "csc", "coo", "dia"):
    save_npz(WRITTEN / f"scipy_{layout}.npz", csc_array(WIDE).asformat(layout))
save_npz(WRITTEN / "scipy_zero.npz", csc_array((2, 2)).tocsr())
nested = {"name": "x", "empty": [], "inner": {"B": csc_array(WIDE.astype(float))}}
savemat(WRITTEN / "scipy_nested.mat", {"S": nested, "M": WIDE.T}, do_compression=True)
