"""Everything that `verify` can be asked about."""

from proofs.paper import (
    approximation,
    dominance,
    envelope,
    hardness,
    light_load,
    restrictions,
    shrinking,
    threshold,
)
from proofs.paper.errata import ERRATA
from proofs.rules import delays, models, weighted_sums

__all__ = ["ERRATA", "OWNERS", "PAPER", "RULES"]

PAPER = (
    *hardness.STATEMENTS,
    *envelope.STATEMENTS,
    *dominance.STATEMENTS,
    *restrictions.STATEMENTS,
    light_load.LEMMA,
    shrinking.PROPOSITION,
    shrinking.LEMMA,
    threshold.PROPOSITION,
    *approximation.STATEMENTS,
)
RULES = (*delays.STATEMENTS, *weighted_sums.STATEMENTS, *models.STATEMENTS)
OWNERS = {part: statement.id for statement in (*PAPER, *RULES) for part in statement.parts}
