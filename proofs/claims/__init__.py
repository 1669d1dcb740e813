"""Claims written by a user.

`trusted` reads them and alone can say that one is refuted, or proved by a certificate. It takes its `limits`,
and `hints` for a formula that it refuses, from here. `examination` looks for points and `search` for
certificates; both need `clearing`. `deciding` runs them in `children`, and gives `results`.
Imports `proofs.kernel` and `proofs.exports`.
"""
