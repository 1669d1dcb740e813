"""Hypothesis strategies and assertions for testing heuristics and bounds. Needs `dcmcf[testing]`."""

from dcmcf.testing.enumeration import enumerated_flow, enumerated_optimum
from dcmcf.testing.strategies import instances, relabellings, rescaled

__all__ = ["enumerated_flow", "enumerated_optimum", "instances", "relabellings", "rescaled"]
