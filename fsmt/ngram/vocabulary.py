"""How words are spelled in an ARPA file."""

import re
from typing import Final

BEGIN: Final = "<s>"
END: Final = "</s>"
UNKNOWN: Final = "<unk>"

_ESCAPE: Final = "\N{SYMBOL FOR ESCAPE}"
# Some tools write <UNK> for <unk>.
_RESERVED: Final = frozenset({BEGIN, END, UNKNOWN, "<UNK>", ""})
_UNSAFE: Final = re.compile(r"[\s\x00-\x1f\ud800-\udfff" + _ESCAPE + "]")


def escape_word(word: str) -> str:
    """Spell a word so that it is one ARPA token and no marker. Different words stay different."""
    if word in _RESERVED:
        return _ESCAPE + word
    return _UNSAFE.sub(_escape_character, word)


def _escape_character(match: re.Match[str]) -> str:
    return f"{_ESCAPE}{ord(match[0]):04x}"
