"""Input and peers for the benchmarks of reading."""

import sys

import numpy as np
from scipy.io import mmread, mmwrite
from scipy.sparse import coo_array
from timing import report


def main(job: str, argument: str, *output: str) -> None:
    rng = np.random.default_rng(1)
    if job == "mmread":
        report(lambda: mmread(argument))
    elif job == "loadtxt":
        report(lambda: np.loadtxt(argument, delimiter=","))
    elif job == "dense":
        np.savetxt(output[-1], rng.random((int(argument), int(argument))), delimiter=",")
    else:
        count = int(argument)
        side = count // 5
        places = rng.choice(side * side, count, replace=False)
        if job == "sorted":
            places.sort()
        entries = (rng.random(count), np.divmod(places, side))
        mmwrite(output[-1], coo_array(entries, shape=(side, side)))


if __name__ == "__main__":
    main(*sys.argv[1:])
