"""The Czech treebanks and the model-labelled sentences, in the lexicon's lemmas and tags."""

import re
from collections.abc import Iterator
from pathlib import Path

from bracketed import read_bracketed
from czech_agreement import FAULT, Constraints, Options, features, reading_of
from czech_lexicon import HERE, Lexicon, Reading

from fsmt.analysis.analyser import RULES_FILE
from fsmt.analysis.tokeniser import TokeniserRules
from fsmt.files.text_files import read_lines
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_features, read_conllu
from fsmt.structures.tree import Token, Tree

RULES = TokeniserRules.load(GRAMMARS / "cs" / RULES_FILE)

_NOUN_FEATURES = ("Case", "Number", "Gender", "Animacy")
_FEATURES = {
    "NOUN": _NOUN_FEATURES,
    "PROPN": _NOUN_FEATURES,
    "ADJ": (*_NOUN_FEATURES, "Degree", "Polarity", "Poss", "NumType", "Variant"),
    "VERB": (*_NOUN_FEATURES[1:], "Person", "Tense", "Mood", "VerbForm", "Voice", "Polarity"),
    "ADV": ("Degree", "Polarity"),
    "ADP": ("Case",),
    "NUM": ("NumType",),
    "PRON": (*_NOUN_FEATURES, "PronType"),
    "DET": (*_NOUN_FEATURES, "PronType"),
}
_KINDS = {"PROPN": "NOUN", "PRON": "DET", "AUX": "VERB", "PART": "ADV", "CCONJ": "ADV"}
_LABELS = {"advmod:emph": "advmod", "iobj": "obl:arg", "advcl:pred": "advcl"}
_EVERYDAY_LABELS = {"expl": "expl:pv", "compound": "flat"}
_SMALL_NUMBER = re.compile(
    "jed(en|n.*)|dv(a|ě|ou|ěma)|ob(a|ě|ou|ěma)|tř(i|í|em|ech|emi)|čtyř.{0,3}"
)
_KEEP_OWN_TAG = 4.0


def sentence_ids(path: Path) -> list[str]:
    return [line.split(" = ")[1] for line in read_lines(path) if line.startswith("# sent_id")]


def harmonised_treebank(path: Path, lexicon: Lexicon) -> Iterator[Tree]:
    for tree in read_conllu(path):
        _join_full_stops(tree)
        for token in tree.tokens:
            token.form = "20" if token.form == "#" else RULES.read_as.get(token.form, token.form)
        simplify_labels(tree.tokens)
        options = [_closest_readings(token, lexicon) for token in tree.tokens]
        Constraints(tree.tokens).resolve(options)
        yield tree


def simplify_labels(tokens: list[Token]) -> None:
    """Drop the distinctions that so little data cannot teach."""
    with_preposition = {token.head for token in tokens if token.deprel == "case"}
    for index, token in enumerate(tokens):
        token.xpos = "_"
        token.deprel = _LABELS.get(token.deprel, token.deprel)
        if token.deprel in ("obj", "obl:arg", "obl"):
            if index in with_preposition:
                token.deprel = "obl"
            elif token.form.lower() in ("se", "si"):
                token.deprel = "expl:pv"


def _join_full_stops(tree: Tree) -> None:
    """Our tokeniser keeps the stop of an ordinal or abbreviation in its word."""
    tokens = tree.tokens
    for index in range(len(tokens) - 2, 0, -1):
        word, stop = tokens[index - 1], tokens[index]
        is_ordinal = word.form.isdecimal() and tokens[index + 1].form[0].islower()
        if stop.form != "." or word.space_after or not (is_ordinal or "Abbr" in word.feats):
            continue
        if any(token.head == index for token in tokens):
            continue
        word.lemma = word.form = word.form + "."
        word.space_after = stop.space_after
        if is_ordinal:
            word.upos, word.feats = "ADJ", {"NumType": "Ord"}
            word.deprel = "amod" if word.deprel.startswith("nummod") else word.deprel
        del tokens[index]
        for token in tokens:
            token.head -= token.head > index
        tree.multiwords = [
            (first - (first > index), last - (last > index), form)
            for first, last, form in tree.multiwords
        ]


def _own_reading(token: Token) -> Reading:
    names = _FEATURES.get("VERB" if token.upos == "AUX" else token.upos, ())
    if "Abbr" in token.feats and token.upos == "ADJ":
        names = ()
    feats = {name: token.feats[name].split(",")[-1] for name in names if name in token.feats}
    if "," in token.feats.get("Gender", ""):
        feats["Gender"] = token.feats["Gender"].split(",")[0]
    if feats.get("Gender") != "Masc" or ("Case" not in feats and feats.get("Number") == "Sing"):
        feats.pop("Animacy", None)
    if token.upos == "ADJ" and feats.get("Case") == "Voc":
        feats["Case"] = "Nom"
    if token.upos == "ADJ" and "Variant" in feats and "Voice" in token.feats:
        feats |= {"VerbForm": "Part", "Voice": "Pass"}
    lemma = token.lemma if token.lemma.isalpha() else token.form
    upos = "PROPN" if token.upos == "NOUN" and lemma[0].isupper() else token.upos
    return Reading(lemma, upos, format_features(feats))


def _closest_readings(token: Token, lexicon: Lexicon) -> Options:
    """The lexicon's readings nearest to the treebank's; the tree settles what is left open."""

    def distance(reading: Reading) -> float:
        feats = features(reading.feats)
        total = 0.5 * (reading.upos != token.upos) + (reading.lemma != token.lemma)
        if _KINDS.get(reading.upos, reading.upos) != _KINDS.get(token.upos, token.upos):
            total += 2.5 if token.upos in ("DET", "NUM", "ADV", "PART", "SCONJ") else 5
        for name, weight in (("Case", 3), ("Number", 1), ("Gender", 1), ("Animacy", 1),
                             ("Person", 1), ("Mood", 3), ("Degree", 1)):  # fmt: skip
            if name in feats and name in token.feats:
                total += weight * (feats[name] not in token.feats[name].split(","))
        return total

    distances = {reading: distance(reading) for reading in lexicon.look_up(token.form)}
    nearest = min(distances.values(), default=_KEEP_OWN_TAG)
    if nearest >= _KEEP_OWN_TAG:
        return {_own_reading(token): 0}
    return {r: _rarity(r) for r, found in distances.items() if found == nearest}


def _rarity(reading: Reading) -> float:
    """Breaks ties between readings that the tree allows."""
    costs = {"Number=Plur": 0.2, "Case=Acc": 0.1, "Mood=Imp": 0.15, "Animacy=Anim": 0.01}
    is_pronoun = reading.upos == "DET" and reading.lemma in ("ten", "tenhle", "všechen")
    costs["Gender=Neut"] = -0.02 if is_pronoun else 0.02
    return sum(cost for feature, cost in costs.items() if feature in reading.feats)


def everyday_sentences(lexicon: Lexicon) -> Iterator[Tree]:
    """The trees of czech_everyday.txt, tagged from their structure."""
    for tree in read_bracketed(HERE / "czech_everyday.txt"):
        options = [_hinted_readings(token, lexicon) for token in tree.tokens]
        _refine_labels(tree.tokens, options)
        if Constraints(tree.tokens).resolve(options) >= FAULT:
            words = " ".join(f"{t.form}/{reading_of(t).feats}" for t in tree.tokens)
            raise ValueError(f"no readings fit the tree of: {words}")
        yield tree


def _hinted_readings(token: Token, lexicon: Lexicon) -> Options:
    if token.form.isdecimal():
        return {Reading(token.form, "NUM", "NumType=Card"): 0}
    hints = set(token.xpos.split("_")) - {""}
    options = {
        reading: _rarity(reading)
        for reading in lexicon.look_up(token.form)
        if hints <= {reading.lemma, reading.upos, *features(reading.feats).values()}
    }
    if not options:
        raise ValueError(f"the lexicon has no reading {token.xpos} of {token.form}")
    return options


def _refine_labels(tokens: list[Token], options: list[Options]) -> None:
    """Add the subtypes that the notation leaves out."""
    passives = {token.head for token in tokens if token.deprel == "nsubj:pass"}
    for token, readings in zip(tokens, options, strict=True):
        token.xpos, token.upos = "_", max(readings, key=lambda r: r.upos == "ADJ").upos
        token.deprel = _EVERYDAY_LABELS.get(token.deprel, token.deprel)
        if token.deprel == "expl:pv" and token.head in passives:
            token.deprel = "expl:pass"
        if token.deprel == "nummod" and not _SMALL_NUMBER.fullmatch(token.form.lower()):
            governs = any("Case=Nom" in r.feats or "Case" not in r.feats for r in readings)
            if any(reading.upos == "DET" for reading in readings):
                token.deprel = "det:numgov" if governs else "det:nummod"
            elif governs:
                token.deprel = "nummod:gov"
