"""Target text without a parser: split into words by rule, and truecased."""

from collections import Counter

from fsmt.analysis.punctuation import find_marks
from fsmt.analysis.tokeniser import Tokeniser, TokeniserRules
from fsmt.structures.tree import Token
from fsmt.text.detokenise import Spelling
from fsmt.text.normalise import normalise


def split_at_spaces(lines: list[str]) -> list[list[str]]:
    return [normalise(line).split() for line in lines]


def split_by_rules(lines: list[str], rules: TokeniserRules, spelling: Spelling) -> list[list[str]]:
    """The words of each line, as `spelling.write` takes them. Contractions stay whole.

    The first word of a sentence loses its capital if it more often has none elsewhere.
    """
    tokeniser = Tokeniser(rules, lambda form: (form,))
    split = [_sentences(tokeniser, line) for line in lines]
    inside: Counter[str] = Counter()
    for sentences in split:
        for words in sentences:
            inside.update(words[_first_word(words) + 1 :])
    for sentences in split:
        for words in sentences:
            first = _first_word(words)
            if inside[words[first].lower()] > inside[words[first]]:
                words[first] = words[first].lower()
    return [[spelling.token(word) for words in line for word in words] for line in split]


def _sentences(tokeniser: Tokeniser, line: str) -> list[list[str]]:
    sentences = []
    for written in tokeniser.sentences(normalise(line)):
        marks = find_marks([Token(each.form, space_after=each.space_after) for each in written])
        forms = [marks.get(position, each.form) for position, each in enumerate(written)]
        sentences.append(" ".join(forms).split())
    return sentences


def _first_word(words: list[str]) -> int:
    return next((position for position, word in enumerate(words) if word[0].isalnum()), 0)
