"""A gambler with 0 to 3 coins bets one at a time, and wins a bet with probability 1/3."""

from fractions import Fraction

import posmat

win, lose = Fraction(1, 3), Fraction(2, 3)
chain = [[1, 0, 0, 0], [lose, 0, win, 0], [0, lose, 0, win], [0, 0, 0, 1]]

found = posmat.perron(chain, left=True, start=[0, 0, 1, 0])
print("Stationary distributions:", found.eigenvectors)
print("From two coins, the game ends with the distribution", found.long_run)
assert not found.unique and found.long_run == [Fraction(4, 7), 0, 0, Fraction(3, 7)]
