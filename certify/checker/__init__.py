"""The trusted part: the certificate format and its proof rules, in exact arithmetic."""
