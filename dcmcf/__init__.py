"""Verification and certificates for the Delay-Constrained Maximum Concurrent Flow problem."""

__version__ = "0.1.0"
