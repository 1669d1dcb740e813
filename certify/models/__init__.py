"""The paper's models and algorithms, in floating point. Nothing here is trusted."""
