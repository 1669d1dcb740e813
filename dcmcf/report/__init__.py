"""Pages and plots. They show results and decide nothing."""
