"""From generated tokens to text: contractions, spacing, quotation marks and the first capital."""

import re
from typing import Any, Final

# Tokens for quotation marks show which side they are on, whatever the language writes.
OPENING_QUOTE: Final = "“"
CLOSING_QUOTE: Final = "”"
TIGHT_HYPHEN: Final = "@-@"
TIGHT_SLASH: Final = "@/@"
COMPOUND_MARK: Final = "@+"  # ends a part of a compound that another part follows
_HOMONYM_MARK: Final = "@"  # ends a token that the grammar tells from another of the same form

MAX_LABEL_WORDS: Final = 4  # A quotation so short, without a comma or a full stop, is a label.

_TIGHT: Final = {TIGHT_HYPHEN: "-", TIGHT_SLASH: "/"}
_OPENING: Final = {OPENING_QUOTE, "‘", "(", "[", "{", "¿", "¡", "$", "£", "#"}
_CLOSING: Final = {CLOSING_QUOTE, "’", ")", "]", "}", ",", ";", ":", "%"}
_SENTENCE_END: Final = ".?!…"

# Asks for a capital on the next word, as at the start of a quoted sentence.
_STARTS_SENTENCE: Final = {",", ":"}
# A placeholder, a path or a sign is the sentence's first word, though it can take no capital.
_SYMBOL: Final = re.compile(r"[%$€£§©]|\{.|[-+−±@#/~.`_].*\w")


def is_sentence_end(token: str) -> bool:
    return not token.strip(_SENTENCE_END)


class Spelling:
    """The `[spelling]` table of a grammar."""

    def __init__(self, table: dict[str, Any]) -> None:
        style = table.get("style", {})
        quotes = style.get("quotes", table["quotes"])
        self._label_quotes: list[str] = style.get("label_quotes", quotes)
        self._label_capitals: str = style.get("label_capitals", "")
        self._has_style = bool(style)
        self._marks: dict[str, str] = {
            OPENING_QUOTE: quotes[0],
            CLOSING_QUOTE: quotes[1],
            "‘": "'",
            "’": "'",
        }
        self._clitics: set[str] = set(table["clitics"])
        self._tokens: dict[str, str] = table["tokens"]
        for token in self._tokens.values():
            if token.endswith(_HOMONYM_MARK):
                self._marks[token] = token.removesuffix(_HOMONYM_MARK)
        self._joins: dict[str, dict[str, str]] = {}
        for pair, joined in table["joins"].items():
            first, _, second = pair.partition(" ")
            self._joins.setdefault(first, {})[second] = joined
        self._hosts: dict[str, tuple[set[str], str]] = {
            clitic: (set(entry["after"]), entry["otherwise"])
            for clitic, entry in table["hosts"].items()
        }
        self._before: dict[str, tuple[re.Pattern[str], str]] = {
            entry["token"]: (re.compile(entry["next"]), entry["form"]) for entry in table["before"]
        }

    def token(self, form: str, cat: str = "") -> str:
        """The token that stands for a written form, such as "a" for "an"."""
        return self._tokens.get(f"{cat} {form}") or self._tokens.get(form, form)

    def write(self, tokens: list[str]) -> str:
        """The text of one sentence."""
        return self.spans(tokens)[0]

    def spans(self, tokens: list[str]) -> tuple[str, list[tuple[int, int]]]:
        """The text, and where each token stands in it. The parts of a contraction share a span."""
        text = ""
        spans: list[tuple[int, int]] = []
        attach = True
        capitalise = True
        continues_compound = False
        styled = self._styled_labels(tokens) if self._has_style else {}
        while len(spans) < len(tokens):
            index = len(spans)
            token = tokens[index]
            previous = tokens[index - 1] if index else ""
            following = tokens[index + 1] if index + 1 < len(tokens) else ""
            word = styled.get(index) or self._word(token, previous, following)
            joins = self._joins.get(token)
            count = 1
            if joins is not None and following in joins:
                word, count = joins[following], 2

            tight = token in _TIGHT
            if not (
                attach
                or tight
                or token in _CLOSING
                or word in self._clitics
                or is_sentence_end(token)
            ):
                text += " "
            if continues_compound and not text.endswith("-"):
                word = word[0].lower() + word[1:]
            continues_compound = False
            if word.endswith(COMPOUND_MARK) and word[0].isalnum():
                word = word.removesuffix(COMPOUND_MARK)
                continues_compound = following[:1].isupper()
            if capitalise and word[:1].isalnum():
                word = _capitalised(word)
                capitalise = False
            elif capitalise and word not in self._clitics and _SYMBOL.match(word):
                capitalise = False
            if token == OPENING_QUOTE and (
                previous in _STARTS_SENTENCE or previous == CLOSING_QUOTE
            ):
                capitalise = True
            if not (word == "." and text.endswith(".")):
                text += word
            spans += [(len(text) - len(word), len(text))] * count
            attach = tight or continues_compound or token in _OPENING
        return text, spans

    def _styled_labels(self, tokens: list[str]) -> dict[int, str]:
        """The marks and words of each label that the style writes otherwise, by their places."""
        styled: dict[int, str] = {}
        start = -1
        for index, token in enumerate(tokens):
            if token == OPENING_QUOTE:
                start = index
            elif token == "," or is_sentence_end(token):
                start = -1
            elif token == CLOSING_QUOTE and start >= 0 and index - start <= MAX_LABEL_WORDS + 1:
                styled[start], styled[index] = self._label_quotes[0], self._label_quotes[1]
                for place in range(start + 1, index if self._label_capitals else 0):
                    word = tokens[place]
                    is_major = self._label_capitals == "all" and (
                        len(word) > 3 or place == index - 1
                    )
                    if (
                        word.isalpha()
                        and word not in self._before
                        and (place == start + 1 or is_major)
                    ):
                        styled[place] = _capitalised(word)
                start = -1
        return styled

    def _word(self, token: str, previous: str, following: str) -> str:
        if token in self._hosts:
            hosts, full_form = self._hosts[token]
            return token if previous in hosts else full_form
        if token in self._before:
            pattern, form = self._before[token]
            return form if pattern.match(following) else token
        return self._marks.get(token) or _TIGHT.get(token) or token


def _capitalised(word: str) -> str:
    """Addresses and names like "iPhone" keep their spelling."""
    if word.islower() and not any(mark in word.rstrip(".") for mark in "@/._"):
        return word[0].upper() + word[1:]
    return word
