"""The experiments of the paper's Section 6: planning jobs, running them, recording and comparing results."""
