"""The statements, one file for each part of the paper."""

from oske_proofs.audit.paper import equations

PARTS = (equations.EQUATION_2, equations.EQUATION_3)
