"""``oske solve``: from the rules of a game to the adversary that forces its best ratio."""
