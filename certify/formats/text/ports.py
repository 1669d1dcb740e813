"""Names of ports that stand for rates: 10GE, 1000BASE-T, STM-16, OC-192c, E1."""

import re
from decimal import Decimal
from typing import NamedTuple

_OC1_MBITS = Decimal("51.84")
_OC_LEVELS = (1, 3, 12, 24, 48, 96, 192, 768)
_LINE_MBITS = {
    **{f"{name}{level}": level * _OC1_MBITS for name in ("oc", "sts") for level in _OC_LEVELS},
    **{f"stm{level // 3}": level * _OC1_MBITS for level in _OC_LEVELS},
    **dict.fromkeys(("t1", "ds1"), Decimal("1.544")),
    **dict.fromkeys(("t3", "ds3"), Decimal("44.736")),
    "e1": Decimal("2.048"),
    "e3": Decimal("34.368"),
}
_WORDS = {"": 1, "ten": 10, "twentyfive": 25, "forty": 40, "fifty": 50, "hundred": 100, "fourhundred": 400}
_MEDIUM = r"base[a-z]{0,6}\d{0,2}[a-z]?"
_GIGABIT = re.compile(rf"([\d.]+|{'|'.join(_WORDS)})g(?:e|be|ige|igabitethernet|ethernet|{_MEDIUM})")
_MEGABIT = re.compile(rf"(\d+){_MEDIUM}")
_SPACING = re.compile(r"(?<=[a-z])[\s_-]+|(?<=\d)[\s_-]++(?!\d)")
"""Not between digits, where it parts two numbers."""


class Port(NamedTuple):
    """A port's rate as a decimal and a unit, and what a reader should know of it."""

    number: str
    unit: str
    remark: str | None = None


def port_rate(text: str) -> Port | None:
    """The rate of the port that `text` names, if it names one."""
    name = _SPACING.sub("", text.casefold())
    if line := _LINE_MBITS.get(name.removesuffix("c")):
        return Port(str(line), "Mbit/s", "SDH, SONET and PDH ports are taken at line rate, framing included")
    if name in ("fe", "fastethernet"):
        return Port("100", "Mbit/s")
    if match := _GIGABIT.fullmatch(name):
        return Port(str(_WORDS.get(match[1], match[1])), "Gbit/s")
    return Port(match[1], "Mbit/s") if (match := _MEGABIT.fullmatch(name)) else None
