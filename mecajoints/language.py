"""Text for the user, in English or French.

`tr` returns a `Text` that is translated when it is shown. So a declaration made at import, or a warning cached with a
measurement, still comes out in the language of whichever panel or note prints it.
"""

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "fr")
CATALOGUES = Path(__file__).parent / "translations"
_current = "en"


@dataclass(frozen=True)
class Text:
    """An English sentence with `{name}` holes and what fills them."""

    english: str
    values: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> str:
        template = catalogue(_current).get(self.english, self.english)
        return template.format(**{name: _shown(value) for name, value in self.values}) if self.values else template


def tr(english: str, /, **values: object) -> Text:
    """Mark a literal for translation. Floats are shown to four figures, and sequences joined with commas."""
    return Text(english, tuple((name, tuple(v) if isinstance(v, list) else v) for name, v in values.items()))


def some(names: Sequence[str], most: int = 6) -> list[str]:
    """The first few, and an ellipsis for the rest."""
    return [*names[:most], *(["…"] if len(names) > most else [])]


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        numbers = _current == "fr" and any(isinstance(item, float) for item in value)
        return (" ; " if numbers else ", ").join(map(_shown, value))
    return number(value) if isinstance(value, float) else str(value)


def number(value: float, figures: int = 4) -> str:
    """A number as an engineer writes it: whole digits kept, no trailing zeros, a decimal comma in French."""
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "?")
    if value == 0:
        return "0"
    if 1e-4 <= abs(value) < 1e9:
        text = f"{value:.{max(0, figures - 1 - math.floor(math.log10(abs(value))))}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        mantissa, exponent = f"{value:.{figures - 1}e}".split("e")
        text = f"{float(mantissa):.{figures}g}e{int(exponent)}"
    return localised(text)


def localised(digits: str) -> str:
    """Digits with the current language's decimal mark."""
    return digits.replace(".", ",") if _current == "fr" else digits


@cache
def catalogue(language: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    for file in sorted((CATALOGUES / language).glob("*.json")):
        entries |= json.loads(file.read_text(encoding="utf-8"))
    return entries


def current() -> str:
    return _current


def use(language: str) -> None:
    """Speak `language` from now on; one that has no catalogue falls back to English."""
    global _current
    _current = language if language in LANGUAGES else "en"


@contextmanager
def using(language: str) -> Iterator[None]:
    before = _current
    use(language)
    try:
        yield
    finally:
        use(before)
