"""`python -m dcmcf`."""

from dcmcf.cli import main

main()
