"""Code under proof may do only what is listed here, so what is traced is what runs.

It can compute with numbers and tuples. It cannot keep state, reach the world outside, or tell a
symbol from a number. This is a guard against slips in ordinary Python, not against an attack.
Read in this order: syntax, values, loading.
"""
