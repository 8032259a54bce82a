"""The kinds of restriction that rules are made of, in decimals, each with its exact check.

A primitive is plain data. The engines take it through `cubeout.instance`, and share nothing with
the checks here.
"""
