"""The untrusted search for certificates. Whatever it finds counts only once the kernel accepts it."""
