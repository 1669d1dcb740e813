"""One module a command."""

COMMANDS = (
    *("solve", "check", "report", "audit", "convert"),
    *("verify", "prove", "reduce", "generate", "test", "relax", "bench", "plot"),
)
