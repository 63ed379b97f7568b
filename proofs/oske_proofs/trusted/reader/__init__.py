"""Reads a user's functions from their source, into copies that a proof can follow exactly.

A copy holds the values that its names had when it was read, so nothing later can change it.
Python itself runs the copy, on symbols in a proof and on exact numbers in a game. Wherever the
two could be told apart, the copy goes through `operations`, which treats both alike or refuses.
These copies are called *read code*.

Read in this order: reading, source, syntax, operations, library, values, classes.
"""
