"""Everything that `verify` can be asked about."""

from proofs.errata import ERRATA
from proofs.paper import dominance, envelope, guarantees, hardness, restrictions, shrinking
from proofs.rules import delays, models, sums

__all__ = ["ERRATA", "OWNERS", "PAPER", "RULES"]

PAPER = (
    *hardness.STATEMENTS,
    *envelope.STATEMENTS,
    *dominance.STATEMENTS,
    *restrictions.STATEMENTS,
    guarantees.GAMMA_LOW,
    shrinking.PROPOSITION,
    shrinking.LEMMA,
    *guarantees.STATEMENTS,
)
RULES = (*delays.STATEMENTS, *sums.STATEMENTS, *models.STATEMENTS)
OWNERS = {part: statement.id for statement in (*PAPER, *RULES) for part in statement.parts}
