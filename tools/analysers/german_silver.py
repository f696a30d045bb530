"""Model-labelled German trees, corrected and vetted with the lexicon and the English translation.

A first model parses the German side of a parallel corpus. Word classes, grammatical functions
and attachments projected from English (Hwa et al. 2005) propose other trees; the grammar of
german_agreement.py judges them. Sentences with a faultless tree become training data.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

from german_agreement import (
    NOMINAL,
    apply_readings,
    children_of,
    choose_readings,
    relation_of,
)
from german_lexicon import MODALS, Lexicon, Reading, features_of, open_class_tags
from german_repairs import follow_english, repair
from german_treebanks import RULES, starts_sentence
from ufal import udpipe

from fsmt.structures.conllu import format_features
from fsmt.structures.tree import Token, Tree

_ARGUMENTS = ("nsubj", "obj", "obl:arg")
_ENGLISH_ARGUMENTS = {"nsubj": {"nsubj"}, "obj": {"obj", "obl:arg"}, "iobj": {"obl:arg"}}
_LEAVES = {"case", "aux", "cop", "mark", "cc", "compound:prt", "punct", "expl"}
_CONTENT = {"NOUN", "PROPN", "PRON", "VERB", "ADJ"}
_VERBS = ("VERB", "AUX")
# Names show no case, so only the verb tells that "Tom" in "Hilf Tom!" is a dative.
_WITHOUT_OBJECT = {"begegnen", "bleiben", "danken", "fehlen", "folgen", "gefallen", "gehorchen",
                   "gehören", "gelingen", "geschehen", "gratulieren", "helfen", "kommen", "liegen",
                   "passieren", "schaden", "schmecken", "sitzen", "sterben", "vertrauen", "werden",
                   "widersprechen", "wohnen", "zuhören", "zustimmen", "ähneln"}  # fmt: skip


@dataclass
class Silver:
    """A vetted tree, and the same tree under the first model's tags."""

    tree: Tree
    as_tagged: Tree
    was_corrected: bool


class Projector:
    def __init__(self, model: Path, lexicon: Lexicon) -> None:
        self._model = udpipe.Model.load(str(model))
        self._lexicon = lexicon

    def vet(self, german: Tree, english: Tree, links: Sequence[tuple[int, int]]) -> Silver | None:
        tagged = german.tokens
        for token in tagged:
            token.form = RULES.read_as.get(token.form, token.form)
        partner = dict(links)
        translations = [
            english.tokens[partner[i]] if i in partner else None for i in range(len(tagged))
        ]
        candidates = [self._candidates(tagged, i, translations[i]) for i in range(len(tagged))]
        if not all(candidates):
            return None
        best: tuple[float, list[Token]] | None = None
        for parse in self._parses(tagged, candidates, translations):
            repair(parse, self._lexicon.verbs)
            follow_english(parse, english.tokens, partner)
            for tokens in _relabellings(parse, candidates):
                if not _is_well_formed(tokens):
                    continue
                readings, violations = choose_readings(tokens, candidates)
                apply_readings(tokens, readings)
                conflicts = _conflicts(tokens, english.tokens, partner)
                if violations or conflicts > len(tokens) // 6 or not _is_complete(tokens):
                    continue
                cost = (
                    conflicts
                    + sum(candidates[i][reading] for i, reading in enumerate(readings))
                    + sum(map(_function_cost, tokens, translations, tagged))
                )
                if best is None or cost < best[0]:
                    best = cost, tokens
        if best is None:
            return None
        tokens = best[1]
        corrected = any(
            (ours.head, ours.deprel, ours.xpos[:4]) != (first.head, first.deprel, first.xpos[:4])
            for ours, first in zip(tokens, tagged, strict=True)
            if ours.deprel != "punct"
        )
        return Silver(Tree(tokens), with_tags_of(Tree(tokens), german), corrected)

    def _candidates(
        self, tokens: list[Token], index: int, translation: Token | None
    ) -> dict[Reading, float]:
        """A word's readings, costed by the first model's choice and by the English word."""
        token = tokens[index]
        readings = self._lexicon.readings(token.form, starts_sentence(tokens, index))
        if not readings and token.upos == "NUM" and token.form[0].isdigit():
            readings = [Reading(token.form, tag) for tag in open_class_tags("NUM")]
        costs = {}
        for reading in readings:
            features = features_of(reading.tag)
            cost = 0.4 * (reading.tag.stts != token.xpos.partition(".")[0])
            cost += 0.03 * sum(token.feats.get(name) != features[name] for name in features)
            if translation is not None:
                cost += (reading.tag.upos in _VERBS) != (translation.upos in _VERBS)
                if reading.tag.stts in ("PPER", "PPOSAT") and "Person" in translation.feats:
                    cost += features["Person"] != translation.feats["Person"]
                if reading.tag.stts in ("PPER", "NN") and "Number" in translation.feats:
                    cost += 0.3 * (features.get("Number") != translation.feats["Number"])
            costs[reading] = cost
        return costs

    def _parses(
        self,
        tagged: list[Token],
        candidates: list[dict[Reading, float]],
        translations: list[Token | None],
    ) -> Iterator[list[Token]]:
        """The first model's tree; then its tree for tags that English or the sentence suggest."""
        yield [copy(token) for token in tagged]
        readings = [min(costs, key=costs.__getitem__) for costs in candidates]
        if not any(("VerbForm", "Fin") in reading.tag.features for reading in readings):
            for index, costs in enumerate(candidates):
                finite = [r for r in costs if ("VerbForm", "Fin") in r.tag.features]
                if finite and (index < 2 or translations[index] is not None):
                    readings[index] = min(finite, key=costs.__getitem__)
                    break
        if any(r.tag.xpos != token.xpos for r, token in zip(readings, tagged, strict=True)):
            yield self._parse([token.form for token in tagged], readings)

    def _parse(self, forms: list[str], readings: list[Reading]) -> list[Token]:
        sentence = udpipe.Sentence()
        for form, (lemma, tag) in zip(forms, readings, strict=True):
            word = sentence.addWord(form)
            word.lemma, word.upostag, word.xpostag = lemma, tag.upos, tag.xpos
            word.feats = format_features(features_of(tag)).strip("_")
        self._model.parse(sentence, udpipe.Model.DEFAULT)
        return [
            Token(w.form, w.lemma, w.upostag, w.xpostag, {}, w.head - 1, w.deprel)
            for w in list(sentence.words)[1:]
        ]


def with_tags_of(tree: Tree, tagged: Tree) -> Tree:
    """The tree's structure under another analysis's tags, so that a parser learns to doubt tags."""
    return Tree(
        [
            Token(
                right.form, seen.lemma, seen.upos, seen.xpos, seen.feats, right.head, right.deprel
            )
            for right, seen in zip(tree.tokens, tagged.tokens, strict=True)
        ]
    )


def settle_perfects(pool: Sequence[Silver]) -> None:
    """ "ist gegangen" is a perfect, "ist geöffnet" a state: the second verb also takes "hat"."""
    uses: Counter[tuple[str, bool]] = Counter()
    open_cases = []
    for silver in pool:
        for token, twin in zip(silver.tree.tokens, silver.as_tagged.tokens, strict=True):
            verb = silver.tree.tokens[token.head]
            if token.deprel in ("aux", "cop") and verb.xpos.endswith("PP"):
                relations = [t.deprel for t in silver.tree.tokens if t.head == token.head]
                if token.lemma in ("haben", "sein") and "aux:pass" not in relations:
                    uses[verb.lemma, token.lemma == "haben"] += 1
                    if token.lemma == "sein":
                        open_cases.append((token, twin, verb.lemma))
    for token, twin, lemma in open_cases:
        if uses[lemma, True] + uses[lemma, False] >= 5:
            is_state = uses[lemma, True] > uses[lemma, False] / 2
            token.deprel = twin.deprel = "cop" if is_state else "aux"


def choose_silver(pool: Sequence[Silver], words: int) -> list[Silver]:
    """About `words` words of the sentences that teach most: corrected, long or with new words."""
    seen: Counter[tuple[str, str]] = Counter()
    scored = []
    for position, silver in enumerate(pool):
        tokens = silver.tree.tokens
        keys = [(token.form, token.xpos) for token in tokens]
        novelty = sum(1 / (1 + seen[key]) for key in keys) / len(keys)
        seen.update(keys)
        scored.append((-(novelty + 0.15 * silver.was_corrected + 0.005 * len(keys)), position))
    chosen = []
    for _, position in sorted(scored):
        if words <= 0:
            break
        chosen.append(position)
        words -= len(pool[position].tree.tokens)
    return [pool[position] for position in sorted(chosen)]


def _relabellings(
    parse: list[Token], candidates: list[dict[Reading, float]]
) -> Iterator[list[Token]]:
    """The tree, then the trees that share out one clause's functions differently."""
    children = children_of(parse)
    yield [copy(token) for token in parse]
    for head, dependents in enumerate(children):
        slots = [
            index
            for index in dependents
            if relation_of(parse[index]) in _ARGUMENTS
            or (
                parse[index].deprel == "obl"
                and parse[index].upos in ("PRON", "PROPN")
                and not children[index]
            )
        ]
        is_passive = any(parse[index].deprel == "aux:pass" for index in dependents)
        for labels in permutations(_ARGUMENTS, len(slots)) if slots else ():
            pairs = list(zip(slots, labels, strict=True))
            if all(relation_of(parse[index]) == label for index, label in pairs):
                continue
            if not all(_may_be(label, candidates[index]) for index, label in pairs):
                continue
            if any(
                label == "obl:arg" and parse[index].upos == "NOUN" and not children[index]
                for index, label in pairs
            ):
                continue
            if "obj" in labels and (is_passive or parse[head].upos not in _VERBS):
                continue
            tokens = [copy(token) for token in parse]
            for index, label in pairs:
                tokens[index].deprel = "nsubj:pass" if label == "nsubj" and is_passive else label
            yield tokens


def _may_be(label: str, readings: dict[Reading, float]) -> bool:
    case = {"nsubj": "Nom", "obj": "Acc", "obl:arg": "Dat"}[label]
    return any(r.tag.stts in NOMINAL and ("Case", case) in r.tag.features for r in readings)


def _function_cost(token: Token, translation: Token | None, first: Token) -> float:
    relation = relation_of(token)
    if relation not in _ARGUMENTS:
        return 0.0
    allowed = translation and _ENGLISH_ARGUMENTS.get(translation.deprel.partition(":")[0])
    return 0.8 * bool(allowed and relation not in allowed) + 0.3 * (relation != relation_of(first))


def _is_well_formed(tokens: list[Token]) -> bool:
    """The checks that need no tags."""
    for token, dependents in zip(tokens, children_of(tokens), strict=True):
        relations = Counter(relation_of(tokens[index]) for index in dependents)
        if (
            token.deprel == "dep"
            or (dependents and relation_of(token) in _LEAVES and set(relations) != {"fixed"})
            or any(relations[name] > 1 for name in (*_ARGUMENTS, "compound:prt", "ccomp"))
            or (relations["nsubj"] and relations["csubj"])
            or (relations["cop"] and relations["obj"])
        ):
            return False
    return all(_fills_its_clause(tokens, i) for i, t in enumerate(tokens) if t.deprel == "mark")


def _fills_its_clause(tokens: list[Token], mark: int) -> bool:
    """A verb governs all between it and its conjunction or, for "zu", the comma before."""
    verb, start = tokens[mark].head, mark
    if tokens[mark].form == "zu":
        commas = [index for index in range(mark) if tokens[index].form == ","]
        is_finite = [token.xpos.endswith(("FIN", "IMP")) for token in tokens]
        if commas and not any(is_finite[commas[-1] : mark]):
            start = commas[-1]
    for index in range(start + 1, verb):
        while index >= 0 and index != verb:
            index = tokens[index].head
        if index < 0:
            return False
    return mark < verb


def _is_complete(tokens: list[Token]) -> bool:
    """Every finite verb has a subject, and every auxiliary and argument a fitting head."""
    children = children_of(tokens)
    has_finite = False
    for index, token in enumerate(tokens):
        relation = relation_of(token)
        clause = token.head if relation in ("aux", "cop") else index
        relations = {relation_of(tokens[child]) for child in children[clause]}
        if token.feats.get("VerbForm") == "Fin":
            has_finite = True
            needs_subject = token.feats["Mood"] != "Imp" and tokens[clause].deprel != "conj"
            if needs_subject and relations.isdisjoint(("nsubj", "csubj", "expl")):
                return False
        if relation in ("aux", "obj", "compound:prt"):
            is_copular = any(tokens[child].deprel == "cop" for child in children[token.head])
            if tokens[token.head].upos != "VERB" and not (relation == "aux" and is_copular):
                return False
        if relation == "cop" and tokens[token.head].xpos == "PTKNEG":
            return False
        if relation == "obj" and tokens[token.head].lemma in _WITHOUT_OBJECT:
            return False
        if token.deprel == "obl" and token.upos in ("PRON", "PROPN") and "case" not in relations:
            return False
        if token.deprel == "aux:pass" and tokens[token.head].upos != "VERB":
            return False
        if relation == "cop" and token.lemma != "sein":
            return False
        if token.upos == "VERB" and token.lemma in MODALS and "xcomp" in relations:
            return False
        if token.upos == "VERB" and token.lemma == "sein":
            return False
    return has_finite


def _conflicts(tokens: list[Token], english: list[Token], partner: dict[int, int]) -> int:
    """How many content words hang otherwise than their translations, both heads being aligned."""
    aligned = set(partner.values())
    return sum(
        partner.get(token.head, -1) != english[partner[index]].head
        for index, token in enumerate(tokens)
        if token.upos in _CONTENT
        and index in partner
        and (token.head < 0 or token.head in partner)
        and (english[partner[index]].head < 0 or english[partner[index]].head in aligned)
    )
