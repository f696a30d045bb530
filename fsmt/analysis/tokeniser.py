"""Splitting a line into sentences and tokens by rule.

UDPipe's learned tokeniser needs far more text than a small treebank has. What is particular to
a language comes from a `tokeniser.toml`.
"""

import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import regex

from fsmt.errors import FsmtError
from fsmt.files.versioned import check_version
from fsmt.text.normalise import normalise
from fsmt.text.protect import SpanKind, protected_spans

RULES_VERSION = 1
MAX_SENTENCE_TOKENS = 100

_WORD = r"\w+(?:(?:-/|[-'&]|(?<=\d)[.,:](?=\d))\w+)*"
_PUNCTUATION = r"[?!]+|\.{2,}|-{2,}|``|''|\S"
_SENTENCE_END = regex.compile(r"[.?!…。？！؟।]+")
_CLOSER = regex.compile(r"""[\p{Pe}\p{Pi}\p{Pf}"']+""")
_YEAR = regex.compile(r"(?:1[5-9]|20)\d\d")
_BEFORE_APOSTROPHE = regex.compile(r"(?<!\w)(\w+) ('\w+)")
_DECORATIONS = (SpanKind.EMOJI, SpanKind.TAG)
_BREAK_STRENGTH = {".": 4, ";": 3, ":": 2, "–": 2, "—": 2, "--": 2, ",": 1}


@dataclass(slots=True)
class WrittenToken:
    """A token as written, and the syntactic words it stands for ("im": "in", "dem")."""

    form: str
    words: tuple[str, ...]
    space_after: bool
    kind: SpanKind | None = None


@dataclass(frozen=True)
class TokeniserRules:
    """The content of a `tokeniser.toml`; docs/analysers.md describes the keys."""

    abbreviations: list[str] = field(default_factory=list)
    whole_tokens: list[str] = field(default_factory=list)
    clitics: list[str] = field(default_factory=list)
    contractions: dict[str, str] = field(default_factory=dict)
    read_as: dict[str, str] = field(default_factory=dict)
    name: str = "Anna"

    @classmethod
    def load(cls, path: Path) -> "TokeniserRules":
        try:
            settings = tomllib.loads(path.read_text(encoding="utf-8"))
        except (OSError, ValueError, RecursionError) as error:
            raise FsmtError(f"cannot read the tokeniser rules: {error}", path) from error
        if type(version := settings.pop("version", RULES_VERSION)) is not int:
            raise FsmtError(f"'version' must be a number; write version = {RULES_VERSION}", path)
        check_version(version, RULES_VERSION, "tokeniser", path)
        defaults = vars(cls())
        for key, value in settings.items():
            if key not in defaults:
                raise FsmtError(f"unknown key {key!r}; choose from {', '.join(defaults)}", path)
            items = value.values() if isinstance(value, dict) else value
            if type(value) is not type(defaults[key]) or not all(
                isinstance(item, str) and item.strip() for item in items
            ):
                expected = type(defaults[key]).__name__
                raise FsmtError(f"{key!r} must be a {expected} of non-empty text", path)
        for pattern in settings.get("whole_tokens", []):
            try:
                regex.compile(pattern)
            except regex.error as error:
                raise FsmtError(f"bad pattern {pattern!r}: {error}", path) from error
        return cls(**settings)

    def split_word(self, form: str) -> tuple[str, ...]:
        """The syntactic words of a written word."""
        lower = form.lower()
        if lower in self.contractions and not (form.isupper() and "'" not in form):
            first, *rest = self.contractions[lower].split()
            return (first.capitalize() if form[0].isupper() else first, *rest)
        for clitic in self.clitics:
            if lower.endswith(clitic) and len(form) > len(clitic):
                return (*self.split_word(form[: -len(clitic)]), form[-len(clitic) :])
        return (form,)


class Tokeniser:
    """Splits normalised lines. `split_word` replaces the rules' clitics and contractions."""

    def __init__(
        self, rules: TokeniserRules, split_word: Callable[[str], tuple[str, ...]] | None = None
    ) -> None:
        self._split_word = split_word or rules.split_word
        whole = [f"(?:{pattern})" for pattern in rules.whole_tokens]
        if rules.abbreviations:
            longest_first = sorted(rules.abbreviations, key=len, reverse=True)
            whole.append(rf"(?=\w+\.)(?:{'|'.join(map(regex.escape, longest_first))})")
        # Initials and dotted abbreviations: "J.", "z.B.", "U.S."
        whole.append(r"(?:\p{L}\.){2,}(?!\w)|(?!I\.)\p{Lu}\.(?= \p{L})")
        self._whole = regex.compile("|".join(whole))
        self._token = regex.compile(rf"({'|'.join(whole)})|{_WORD}|{_PUNCTUATION}")

    def sentences(self, line: str) -> list[list[WrittenToken]]:
        """The line's sentences, none longer than `MAX_SENTENCE_TOKENS`."""
        return [part for sentence in self.whole_sentences(line) for part in _shorten(sentence)]

    def whole_sentences(self, line: str) -> Iterator[list[WrittenToken]]:
        return _split_sentences(self._tokens(line))

    def _tokens(self, line: str) -> list[WrittenToken]:
        tokens: list[WrittenToken] = []
        position = 0
        for start, end, kind in protected_spans(line):
            if kind is SpanKind.NUMBER and self._whole.match(line, start):
                continue  # An ordinal such as "3." is a word.
            tokens += self._plain_tokens(line, position, start)
            form = line[start:end]
            tokens.append(WrittenToken(form, (form,), _space_at(line, end), kind))
            position = end
        tokens += self._plain_tokens(line, position, len(line))
        return tokens

    def _plain_tokens(self, line: str, start: int, end: int) -> Iterator[WrittenToken]:
        # The patterns see the whole line, as they may look ahead into a protected span.
        for match in self._token.finditer(line, start):
            if match.start() >= end:
                break
            stop = min(match.end(), end)
            if form := line[match.start() : stop].strip(" "):
                words = (form,) if match[1] else self._split_word(form)
                yield WrittenToken(form, words, _space_at(line, stop))


def join_clitics(line: str, rules: TokeniserRules) -> str:
    """Undo a split at the apostrophe, as in "don 't", which no tagger knows."""

    def joined(match: regex.Match[str]) -> str:
        word = match[1] + match[2]
        return word if len(rules.split_word(word)) > 1 else match[0]

    return _BEFORE_APOSTROPHE.sub(joined, line) if " '" in line else line


def tokenised_sentences(line: str, rules: TokeniserRules) -> list[list[str]]:
    """The syntactic words of a line that another tool has tokenised: one sentence, if short."""
    tokens = join_clitics(normalise(line), rules).split()
    words = [word for token in tokens for word in rules.split_word(token)]
    starts = range(0, len(words), MAX_SENTENCE_TOKENS)
    return [words[start : start + MAX_SENTENCE_TOKENS] for start in starts]


def _space_at(line: str, position: int) -> bool:
    return position == len(line) or line[position] == " "


def _split_sentences(tokens: list[WrittenToken]) -> Iterator[list[WrittenToken]]:
    start = 0
    has_words = ended = False
    for index, token in enumerate(tokens):
        if ended and _starts_sentence(tokens, index):
            yield tokens[start:index]
            start, has_words, ended = index, False, False
        if token.form[0].isalnum() or token.kind is SpanKind.PLACEHOLDER:
            has_words, ended = True, False
        elif _SENTENCE_END.fullmatch(token.form) or _is_emoticon(token):
            ended = has_words
        elif ended and not (token.kind in _DECORATIONS or _CLOSER.fullmatch(token.form)):
            ended = False
    if tokens:
        yield tokens[start:]


def _starts_sentence(tokens: list[WrittenToken], index: int) -> bool:
    """After final punctuation: does a capitalised word follow, perhaps behind opening marks?"""
    previous = tokens[index - 1]
    if tokens[index].kind is SpanKind.EMOJI:
        return False
    if not (previous.space_after or previous.form in "。？！"):
        return _lacks_space(tokens, index)
    for token in tokens[index : index + 4]:
        if token.form[0].isalnum() or token.kind is SpanKind.PLACEHOLDER:
            is_number = token.kind is SpanKind.NUMBER
            return not token.form[0].islower() and not (
                is_number and _follows_short_word(tokens, index)
            )
        if token.space_after and token.form not in ("-", "–", "—"):
            return False
    return False


def _is_emoticon(token: WrittenToken) -> bool:
    """A typed face such as ";-)" often stands for the final mark. A picture may be a word."""
    return token.kind is SpanKind.EMOJI and token.form[0] in ":;"


def _lacks_space(tokens: list[WrittenToken], index: int) -> bool:
    """Whether prose runs on, as in "was good.The", and not a name, as in "System.Console"."""
    if index < 3 or index + 1 == len(tokens) or not tokens[index - 3].space_after:
        return False
    last, mark, first, second = tokens[index - 2 : index + 2]
    return (
        last.form.isalpha()
        and not last.space_after
        and (mark.form[0] in "?!" or (mark.form[0] == "." and _is_plain_word(last)))
        and first.form.isalpha()
        and first.form.istitle()
        and (first.space_after or second.form == ",")
    )


def _is_plain_word(token: WrittenToken) -> bool:
    return token.form.islower() and len(token.form) >= 3


def _follows_short_word(tokens: list[WrittenToken], index: int) -> bool:
    """An unlisted abbreviation, as in "Art. 5", is likelier than a sentence that opens with 5."""
    is_year = _YEAR.fullmatch(tokens[index].form) and _is_plain_word(tokens[index - 2])
    if is_year and index + 1 < len(tokens) and tokens[index + 1].form.isalpha():
        return False  # "... bei. 2003 gewann er"
    return tokens[index - 1].form == "." and len(tokens[index - 2].form) <= 3


def _shorten(sentence: list[WrittenToken]) -> Iterator[list[WrittenToken]]:
    """Cut an over-long sentence at its strongest punctuation, or failing that between words."""
    start = 0
    while len(sentence) - start > MAX_SENTENCE_TOKENS:
        margin = MAX_SENTENCE_TOKENS // 10
        last = min(start + MAX_SENTENCE_TOKENS, len(sentence) - margin)
        middle = min((start + len(sentence)) // 2, last)
        *_, cut = max(
            (
                _BREAK_STRENGTH.get(sentence[cut - 1].form, 0),
                sentence[cut - 1].space_after,
                -abs(cut - middle),
                cut,
            )
            for cut in range(start + margin, last + 1)
        )
        yield sentence[start:cut]
        start = cut
    yield sentence[start:]
