"""The names of languages, as messages write them and as people head their columns."""

import re

from fsmt.errors import UsageError

# The English name comes first, then other codes and names.
_NAMES = {
    "cs": "Czech ces cze cz tschechisch čeština česky",
    "da": "Danish dan dänisch dansk",
    "de": "German deu ger deutsch němčina německy allemand",
    "en": "English eng englisch angličtina anglicky anglais",
    "es": "Spanish spa spanisch español",
    "fr": "French fra fre französisch français",
    "hu": "Hungarian hun ungarisch magyar",
    "it": "Italian ita italienisch italiano",
    "ja": "Japanese jpn japanisch japonština 日本語",
    "nl": "Dutch nld dut niederländisch nederlands",
    "pl": "Polish pol polnisch polski",
    "pt": "Portuguese por portugiesisch português",
    "ru": "Russian rus russisch",
    "sk": "Slovak slk slowakisch slovenčina",
    "sv": "Swedish swe schwedisch svenska",
    "tr": "Turkish tur türkisch türkçe",
    "uk": "Ukrainian ukr ukrainisch",
    "zh": "Chinese zho chinesisch",
}
_CODES = {name: code for code, names in _NAMES.items() for name in (code, *names.lower().split())}
_REGION = re.compile(r"(?<=^[a-z]{2})[-_](?:[a-z]{2}|\d{3}|han[st])$")


def language_name(code: str) -> str:
    """The English name of a language, or its code if the table lacks it."""
    return _NAMES.get(code, code).split(" ")[0]


def language_of(name: str) -> str:
    """The code of a name or tag such as "Deutsch", "deu" or "de-AT"; "" if it is none."""
    return _CODES.get(_REGION.sub("", name.strip().lower()), "")


def parse_pair(pair: object) -> tuple[str, str]:
    """The source and target codes of a pair written as "de-en"."""
    codes = pair.strip().split("-") if isinstance(pair, str) else []
    if len(codes) != 2 or not all(codes):
        raise UsageError(f"pair is {pair!r}, which is not a pair such as de-en")
    return codes[0], codes[1]
