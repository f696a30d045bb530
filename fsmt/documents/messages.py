"""One message of a program, as PO, XLIFF and JSON catalogues hold them.

A program fails or misprints if a translation alters a placeholder, so this is checked here
whatever the translator did.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from fsmt.documents.inline import Inline, Style, text_pieces
from fsmt.documents.passages import (
    Document,
    Drafts,
    Languages,
    Markup,
    Piece,
    Role,
    Text,
    changes,
    has_letters,
)
from fsmt.documents.plain import plain_pieces, read_paragraphs
from fsmt.errors import FsmtError
from fsmt.text.protect import SpanKind, protected_spans

_PRINTF = (
    r"%(?:\d+\$|\(\w+\))?[-+#0'I]*(?:\d+|\*(?:\d+\$)?)?(?:\.(?:\d+|\*(?:\d+\$)?))?"
    r"(?:<PRI\w+>|(?:hh|ll|[hlLjzt])?[A-Za-z@])"
)
_PLACEHOLDER = re.compile(
    rf"%%|{_PRINTF}|%L?\d+|\{{\{{[^{{}}]{{1,100}}\}}\}}|[$%]?\{{[^{{}}\s]{{0,100}}\}}"
    r"|\$t\([^()]{1,200}\)|\$\w+\$|\$[A-Za-z_\d]\w*|@(?:\.\w+)?:\w+(?:\.\w+)*"
)
_UNNUMBERED = re.compile(r"%(?!%|L?\d+(?:\$|$)|[({]).*|\{(?:[:!].*)?\}")
# Such as $LINK_START$ and {linkEnd}, for which a program puts in the two tags of a pair.
_PAIRED = re.compile(r"\W+(?P<name>\w*link\w*?)_?(?:start|open|(?P<end>end|close))\W+", re.I)
_ICU_SELECTOR = re.compile(r"\{\s*\w+\s*,\s*(?:plural|select|selectordinal)\s*,")
_ACCESS_KEY = r"(?:(?<!\S)|(?<=[^\W\d_])){0}(?=[^\W\d_]++(?![;_&\d]|\.\w))"
_OPENS_WITH_KEY = re.compile(r"(?<!\S)([_&~])[A-ZÄÖÜ][a-zäöüß]+\b(?![;_])")
_PLAIN_WORD = re.compile(r"(?<![^\s(\"“„])[^\W\d_]+(?![^\s.,:;?!…)\"“”])")
_LONGEST_LABEL = 80


def access_key_sign(texts: Iterable[str]) -> str:
    """The sign, if any, by which a catalogue marks the underlined letter of a label: "_Datei"."""
    return next((found[1] for text in texts if (found := _OPENS_WITH_KEY.search(text))), "")


class Message:
    """A message as a document. Its line ends stay, but for those that only wrap a sentence."""

    def __init__(self, text: str, line: int, languages: Languages, key_sign: str = "") -> None:
        self._text, self._sign = text, key_sign
        text, self._key = _without_access_key(text, key_sign)
        self._document: Document
        if _ICU_SELECTOR.search(text):  # The translator reads its branches itself.
            style = Style(wraps=False, requirement=keep_placeholders)
            self._document = Inline([Text(text, text)], line, style)
        else:
            style = Style(requirement=keep_placeholders)
            self._document = read_paragraphs(text, languages, style, message_pieces, line)
        self.passages = self._document.passages

    def write(self, drafts: Drafts) -> str:
        if not changes(self, drafts):
            return self._text
        text = self._document.write(drafts)
        words = _PLAIN_WORD.finditer(text) if self._key else ()
        places = [at for word in words for at in range(*word.span())]
        if not places:
            return text
        place = next((at for at in places if text[at].lower() == self._key.lower()), places[0])
        return text[:place] + self._sign + text[place:]


def _without_access_key(text: str, sign: str) -> tuple[str, str]:
    """A label without the sign of its access key, and the key's letter, if it has one."""
    if not sign or text.count(sign) != 1 or len(text) > _LONGEST_LABEL:
        return text, ""
    found = re.search(_ACCESS_KEY.format(sign), _PLACEHOLDER.sub(lambda p: "0" * len(p[0]), text))
    return (text.replace(sign, ""), text[found.end()]) if found else (text, "")


def as_training_text(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """A catalogue's pairs as they read: each side on one line, and without its access key."""
    sign = access_key_sign(text for pair in pairs for text in pair)

    def plain(text: str) -> str:
        return " ".join(_without_access_key(text, sign)[0].split())

    return [(plain(source), plain(target)) for source, target in pairs]


def message_pieces(text: str) -> Iterator[Piece]:
    """Text in which each placeholder that the translator does not know is markup."""
    placeholders = [] if _ICU_SELECTOR.search(text) else list(_PLACEHOLDER.finditer(text))
    if placeholders and not has_letters(_PLACEHOLDER.sub("", text)):
        yield Markup(Role.WORD, text)
        return
    for piece in plain_pieces(text):
        yield from _lifted(piece.written) if placeholders and isinstance(piece, Text) else [piece]


def _lifted(text: str) -> Iterator[Piece]:
    spans = (span for span in protected_spans(text) if span.kind is not SpanKind.EMOJI)
    known = {at for span in spans for at in range(span.start, span.end)}
    position = 0
    for found in _PLACEHOLDER.finditer(text):
        paired = _PAIRED.fullmatch(found[0])
        if paired or not (found[0] == "%%" or known.issuperset(range(*found.span()))):
            yield from text_pieces(text[position : found.start()])
            role = Role.WORD if not paired else Role.CLOSING if paired["end"] else Role.OPENING
            yield Markup(role, found[0], paired["name"].lower() if paired else "")
            position = found.end()
    yield from text_pieces(text[position:])


def keep_placeholders(source: Sequence[Piece], translation: Sequence[Piece]) -> None:
    """Refuse a translation that lacks a placeholder, or moves those that are filled in order."""
    texts = [
        "".join(each.meaning if isinstance(each, Text) else each.written for each in pieces)
        for pieces in (source, translation)
    ]
    if _ICU_SELECTOR.search(texts[0]):
        before, after = (
            {each[0].replace(" ", "") for each in _ICU_SELECTOR.finditer(text)} for text in texts
        )
        if before != after or texts[1].count("{") != texts[1].count("}"):
            raise FsmtError("its translation changed the choices of an ICU message")
        return
    wanted, found = map(_PLACEHOLDER.findall, texts)
    # "$5" may be money, which a language writes in its own way.
    wanted, found = (
        [p for p in each if not p[1:].isdigit() or p[0] != "$"] for each in (wanted, found)
    )
    if sorted(wanted) != sorted(found):
        raise FsmtError("its translation lost or changed a placeholder")
    if [*filter(_UNNUMBERED.fullmatch, wanted)] != [*filter(_UNNUMBERED.fullmatch, found)]:
        raise FsmtError("its translation changed the order of the placeholders")
