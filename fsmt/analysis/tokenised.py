"""Text that another tool has split into tokens."""

import re

from fsmt.analysis.tokeniser import MAX_SENTENCE_TOKENS, TokeniserRules
from fsmt.text.normalise import normalise

_BEFORE_APOSTROPHE = re.compile(r"(?<!\w)(\w+) ('\w+)")


def join_clitics(line: str, rules: TokeniserRules) -> str:
    """Undo a split at the apostrophe, as in "don 't", which no tagger knows."""

    def joined(match: re.Match[str]) -> str:
        word = match[1] + match[2]
        return word if len(rules.split_word(word)) > 1 else match[0]

    return _BEFORE_APOSTROPHE.sub(joined, line) if " '" in line else line


def tokenised_sentences(line: str, rules: TokeniserRules) -> list[list[str]]:
    """The syntactic words of a line, which is one sentence unless it is too long."""
    tokens = join_clitics(normalise(line), rules).split()
    words = [word for token in tokens for word in rules.split_word(token)]
    starts = range(0, len(words), MAX_SENTENCE_TOKENS)
    return [words[start : start + MAX_SENTENCE_TOKENS] for start in starts]
