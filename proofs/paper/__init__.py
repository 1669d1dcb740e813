"""The paper's numbered statements, one module for each group."""
