"""The checker that is proved in Coq, whose sources are in formal/.

`building` compiles it into the user's cache, and `running` gives it a certificate. Imports the checker's
verdict and the problem's errors, and none of their logic.
"""
