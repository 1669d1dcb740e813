"""Our solver: it looks for good flows and for refutations. Nothing here is trusted."""
