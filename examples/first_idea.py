"""A first idea, which is wrong: save room for the largest item, as large as it was announced.

oske check examples/first_idea.py:SavesRoom --delta 0.1 --ratio 10/3
"""

from fractions import Fraction


class SavesRoom:
    def __init__(self, estimates: list[Fraction], delta: Fraction) -> None:
        self.room = max(estimates, default=0)
        self.wait = estimates.index(max(estimates)) if estimates else 0
        self.load = Fraction(0)

    def decide(self, size: Fraction) -> bool:
        saved = self.room if self.wait > 0 else 0
        pack = self.load + size + saved <= 1
        self.wait -= 1
        if pack:
            self.load += size
        return pack
