"""One module a command."""

COMMANDS = (
    *("solve", "check", "report", "audit", "convert"),
    *("verify", "prove", "reduce", "generate", "relax", "bench", "plot"),
)
