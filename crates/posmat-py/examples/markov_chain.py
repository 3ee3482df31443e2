"""A gambler with 0 to 3 coins bets one at a time, and wins a bet with probability 1/3."""

from fractions import Fraction

import posmat

win, lose = Fraction(1, 3), Fraction(2, 3)
chain = [[1, 0, 0, 0], [lose, 0, win, 0], [0, lose, 0, win], [0, 0, 0, 1]]

found = posmat.markov(chain, exact=True, absorption=True, hit=[0, 3])
print("From two coins, the chances of ruin and of success are", found.absorption[2])
print("The mean number of bets is", found.hitting_time[2])
assert not found.unique and found.absorption[2] == [Fraction(4, 7), Fraction(3, 7)]
