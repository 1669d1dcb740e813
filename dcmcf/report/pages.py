"""Filling the HTML templates. Whatever a template is given is shown as text, unless it is `Markup`."""

import base64
import hashlib
import unicodedata
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

import dcmcf


def render(template: str, **values: object) -> str:
    """A whole page, with its style and script inside it."""
    folder = files(__package__) / "templates"
    style, script = (Markup((folder / name).read_text("utf-8")) for name in ("style.css", "filter.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = _environment().get_template(template)
    return page.render(values, style=style, script=script, script_digest=digest, version=dcmcf.__version__)


def counted(number: int, noun: str) -> str:
    """Such as "1 link" or "1,200 links"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_visible,
    )
    environment.filters["counted"] = counted
    return environment


def _visible(value: object) -> object:
    """Spell out controls, and marks that would reverse the text around a name. Joiners belong to names."""
    if type(value) is not str or value.isprintable():
        return value
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cf", "Cs") and c not in "\u200c\u200d" else c
        for c in value
    )
