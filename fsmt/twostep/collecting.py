"""The forms of each enriched lemma: those of the text, and those that only an inflector knows."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Final

from fsmt.morphology.lexicon import Morphology
from fsmt.morphology.slots import NOUNS
from fsmt.structures.conllu import parse_features
from fsmt.text.detokenise import Spelling
from fsmt.twostep.forms import Entry, Option
from fsmt.twostep.lemmas import SEPARATOR, Word, enriched_lemma, shown_features

_AGREEING: Final = ("Case", "Number", "Gender", "Animacy")
_INFLECTING: Final = NOUNS | {"ADJ", "VERB", "AUX", "DET", "PRON", "NUM"}
# A tag that a form has less often than this is put down to the tagger.
_TAG_SHARE: Final = 0.15
_MAX_OPTIONS: Final = 24


def collect_entries(
    counts: Mapping[Word, int], morphology: Morphology | None, spelling: Spelling | None
) -> Iterator[Entry]:
    groups: dict[str, Counter[Word]] = defaultdict(Counter)
    for word, count in sorted(counts.items()):
        groups[enriched_lemma(word.lemma, word.upos, parse_features(word.features))][word] = count
    for token, words in sorted(groups.items()):
        yield _entry(token, words, morphology, spelling)


def _entry(
    token: str, words: Counter[Word], morphology: Morphology | None, spelling: Spelling | None
) -> Entry:
    _, lemma, upos, column = words.most_common(1)[0][0]
    features = parse_features(column)
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for word, count in words.items():
        seen[word.form][_tag(parse_features(word.features))] += count
    regular: dict[str, set[str]] = defaultdict(set)
    if morphology is not None and upos in _INFLECTING and features:
        for form, slot in morphology.paradigm(lemma, upos, shown_features(upos, features)):
            if enriched_lemma(lemma, upos, slot) == token and len(form.text.split()) == 1:
                regular[spelling.token(form.text, upos) if spelling else form.text].add(_tag(slot))
        if regular.keys().isdisjoint(seen):
            regular.clear()  # The lemma or its guessed class is wrong.
        elif morphology.knows(lemma, upos):
            features |= morphology.inherent(lemma, upos)
    options = []
    for text in seen.keys() | regular.keys():
        tagged = seen.get(text, Counter())
        total = tagged.total()
        tags = regular.get(text) or {tag for tag, n in tagged.items() if n >= _TAG_SHARE * total}
        options.append(Option(text, total, text in regular, sorted(tags)))
    options.sort(key=lambda option: (-option.count, option.form))
    traits = [upos, *token.removeprefix(lemma).split(SEPARATOR)[1:]]
    if upos in NOUNS:
        traits += [features.get("Gender", ""), features.get("Animacy", "")]
    return Entry(token, upos, " ".join(traits), options[:_MAX_OPTIONS])


def _tag(features: Mapping[str, str]) -> str:
    return " ".join([features.get(name, "-") for name in _AGREEING])
