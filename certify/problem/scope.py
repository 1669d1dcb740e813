"""Which paths a statement about an instance covers. Nothing here lists them."""

from typing import Literal

from certify.problem.instance import Instance


def scope(instance: Instance) -> Literal["all", "candidates"]:
    """The JSON key `paths`: "all" if every commodity may take every simple path within its hop limit."""
    return "all" if all(k.paths == "all" for k in instance.commodities) else "candidates"


def scope_text(instance: Instance) -> str:
    """For instance "over every simple path" or "over the 660 candidate paths"."""
    listed = [k.paths for k in instance.commodities if isinstance(k.paths, tuple)]
    hop_limits = {k.max_hops for k in instance.commodities if k.paths == "all"}
    candidates = f"the {_counted(sum(map(len, listed)), 'candidate path')}"
    if not hop_limits:
        return f"over {candidates}"
    every = "every simple path"
    if len(hop_limits) > 1:
        every += " within the hop limits"
    elif most := hop_limits.pop():
        every += f" of at most {_counted(most, 'hop')}"
    if not listed:
        return f"over {every}"
    return f"over {candidates} of {_counted(len(listed), 'demand')} and, for the others, {every}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
