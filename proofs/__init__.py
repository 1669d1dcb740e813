"""The proof kernel and the paper's statements. Internal: the public API is `dcmcf`."""
