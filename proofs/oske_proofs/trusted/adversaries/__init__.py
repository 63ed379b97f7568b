"""Adversaries as data, and the checker that plays every algorithm against one with no solver."""
