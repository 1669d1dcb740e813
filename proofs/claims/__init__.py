"""Claims written by a user: reading them, searching for certificates, and deciding them."""
