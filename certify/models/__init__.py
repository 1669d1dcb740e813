"""The paper's models, in floating point. Nothing here is trusted.

`network` is the instance as arrays, and `rounding` leads back to an exact flow. The rest are the envelope,
the bounds, the relaxations, the heuristics and the SCIP formulations, which `choices` names. Imports
`certify.checker` and below.
"""
