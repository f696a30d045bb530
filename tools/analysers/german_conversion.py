"""The German teacher's TIGER trees, converted to Universal Dependencies as GSD has them.

In TIGER (Brants et al. 2004) prepositions, auxiliaries, copulas and conjunctions are heads. Each
step here puts a content word in the place of one of them; then the relations are renamed.
"""

from german_lexicon import MODALS, Lexicon
from network.labelling import tokeniser_rules
from tree_editing import attach_punctuation, dependents, promote, rearranged

from fsmt.structures.tree import Token

_CONTRACTIONS = tokeniser_rules("de").contractions
_RENAMED = {
    "ROOT": "root", "oa": "obj", "oa2": "obj", "og": "obl", "da": "obl:arg", "cp": "mark",
    "pm": "mark", "ng": "advmod", "svp": "compound:prt", "sbp": "obl:agent", "nmc": "nummod",
    "ams": "obl", "avc": "advmod", "adc": "compound", "uc": "flat", "dm": "discourse",
    "vo": "vocative", "ju": "cc", "cd": "cc", "cj": "conj", "ac": "case", "app": "appos",
    "rs": "parataxis", "sp": "nsubj", "pnc": "flat",
}  # fmt: skip
_PREPOSITIONS = ("APPR", "APPO", "APZR")
_DETERMINERS = ("ART", "PDAT", "PIAT", "PWAT", "PPOSAT", "PRELAT")
_NOUNS = ("NN", "NE", "FM", "XY", "TRUNC")
_NOMINAL = (*_NOUNS, "PPER", "PRF", "PDS", "PRELS", "PWS", "PIS", "PPOSS", "CARD", *_DETERMINERS)
_ADVERBIAL = ("ADV", "ADJD", "PROAV", "PWAV", "PTKA", "PTKNEG", "PTKVZ", "PTKANT", *_PREPOSITIONS)
_TITLES = {"Herr", "Herrn", "Frau", "Fräulein", "Dr.", "Prof."}
_PLACES = {"wo", "wie", "hier", "da", "dort", "los", "weg", "zurück", "vorbei", "draußen", "oben",
           "unten", "dran", "dabei", "dagegen", "dafür", "so", "anders", "woher"}  # fmt: skip
# With these verbs, an adjective tells what the subject or object is like.
_PREDICATING = {"machen", "finden", "klingen", "aussehen", "fühlen", "scheinen", "erscheinen",
                "wirken", "bleiben", "werden", "halten", "anhören", "anfühlen"}  # fmt: skip


def to_universal(tokens: list[Token], lexicon: Lexicon) -> list[Token]:
    """The UD tree. Its tags, features and lemmas are still the teacher's."""
    for token in tokens:
        _correct_verb(token, lexicon)
    tokens = _with_split_contractions(tokens)
    _flatten_conjuncts(tokens)
    for step in (_flatten_name, _demote_preposition, _demote_auxiliary, _demote_copula):
        for index in range(len(tokens)):
            step(tokens, index)
    for index in range(len(tokens)):
        _resolve_placeholder(tokens, index)
    below: list[set[str]] = [set() for _ in range(len(tokens) + 1)]
    for token in tokens:
        below[token.head].add(token.deprel)
    relations = [_relation(tokens, index, below) for index in range(len(tokens))]
    for token, relation in zip(tokens, relations, strict=True):
        token.deprel = relation
    for token in tokens:
        while token.head >= 0 and tokens[token.head].deprel == "punct":
            token.head = tokens[token.head].head
    attach_punctuation(tokens)
    return tokens


def _correct_verb(token: Token, lexicon: Lexicon) -> None:
    """The teacher was trained on news, and misreads forms such as "hast" and "könntet"."""
    if token.xpos[0] != "V":
        return
    verbs = [r for r in lexicon.readings(token.form, True) if r.tag.upos == "VERB"]
    if verbs and all(token.lemma != reading.lemma for reading in verbs):
        token.lemma = verbs[0].lemma
    kinds = [reading.tag.stts[2:] for reading in verbs]
    if token.deprel == "oc" and token.xpos.endswith("FIN"):
        token.feats["MayBe"] = "INF" if "INF" in kinds else "PP" if "PP" in kinds else "FIN"
    if kinds and token.xpos[2:] not in kinds:
        token.xpos = token.xpos[:2] + ("INF" if "INF" in kinds else kinds[0])


def _with_split_contractions(tokens: list[Token]) -> list[Token]:
    order = []
    for index, token in enumerate(list(tokens)):
        order.append(index)
        words = _CONTRACTIONS.get(token.form.lower(), "").split()
        if words and not token.form.isupper():
            token.form = words[0].capitalize() if token.form[0].isupper() else words[0]
            is_superlative = token.xpos == "PTKA"  # "am besten"
            order.append(len(tokens))
            head = token.head if is_superlative else index
            tokens.append(Token(words[1], "der", "_", "ART", token.feats, head, "det"))
            token.xpos, token.feats = "APPR", {}
            token.deprel = "case" if is_superlative else token.deprel
    return rearranged(tokens, order) if order != sorted(order) else tokens


def _flatten_conjuncts(tokens: list[Token]) -> None:
    for index, token in enumerate(tokens):
        if token.deprel == "cd" and (conjuncts := dependents(tokens, index, "cj")):
            promote(tokens, conjuncts[0], "cd")
            tokens[conjuncts[0]].deprel = "cj"
    for token in tokens:
        while token.deprel == "cj" and tokens[token.head].deprel == "cj":
            token.head = tokens[token.head].head


def _flatten_name(tokens: list[Token], index: int) -> None:
    """The teacher heads a name by its last word, and UD by its first."""
    token = tokens[index]
    head = tokens[token.head]
    if token.deprel == "nk" and head.form in _TITLES and token.head == index - 1:
        promote(tokens, index, "compound")
    elif token.deprel == "pnc" and token.head > index:
        if token.form in _TITLES:
            token.deprel = "compound"
        elif token.xpos == "NE" and token.form[-1] == "s" and head.xpos == "NN":
            token.deprel = "ag"  # "Toms Auto"
        elif token.xpos in (*_DETERMINERS, "ADJA"):
            token.deprel = "nk"
        else:
            promote(tokens, index, "pnc")
    if token.deprel == "pnc" and tokens[token.head].deprel == "pnc" and token.head < index:
        token.head = tokens[token.head].head


def _demote_preposition(tokens: list[Token], index: int) -> None:
    token = tokens[index]
    if token.xpos not in (*_PREPOSITIONS, "KOKOM") or token.deprel in ("case", "ac", "cm"):
        return
    inner = dependents(tokens, index, "nk") or dependents(tokens, index, "det")
    nouns = [child for child in inner if tokens[child].xpos in _NOUNS]
    if inner:
        promote(tokens, nouns[0] if nouns else inner[-1], "case")
    elif phrases := [c for c in dependents(tokens, index, "mo", "mnr") if c == index + 1]:
        promote(tokens, phrases[0], "case")  # "bis zu"
        _demote_preposition(tokens, phrases[0])


def _demote_auxiliary(tokens: list[Token], index: int) -> None:
    token = tokens[index]
    if token.xpos[0] != "V" or token.lemma not in (*MODALS, "haben", "sein", "werden"):
        return
    for child in dependents(tokens, index, "oc"):
        verb = tokens[child]
        kind = verb.feats.get("MayBe", verb.xpos[2:])
        is_clause = dependents(tokens, child, "sb", "cp", "pm")
        if verb.xpos[0] == "V" and kind in ("INF", "PP") and not is_clause:
            verb.xpos = verb.xpos[:2] + kind
            promote(tokens, child, "aux:pass" if (token.lemma, kind) == ("werden", "PP") else "aux")
            if child < index:
                _demote_auxiliary(tokens, child)
            return


def _demote_copula(tokens: list[Token], index: int) -> None:
    token = tokens[index]
    if token.lemma != "sein" or token.xpos[0] != "V" or token.deprel == "aux":
        return
    adverbials = dependents(tokens, index, "mo", "op", "svp")
    predicates = (
        [c for c in dependents(tokens, index, "pd") if not dependents(tokens, c, "sb", "pm")]
        or [c for c in dependents(tokens, index, "oa") if dependents(tokens, index, "sb")]
        or [c for c in adverbials if tokens[c].xpos in ("ADJD", "PTKVZ")]
        or [c for c in adverbials if tokens[c].form.lower() in _PLACES]
        or [c for c in adverbials if dependents(tokens, c, "case")]
    )
    for subject in dependents(tokens, index, "sb") if predicates else ():
        other = tokens[predicates[-1]]
        is_identity = other.xpos in _NOMINAL and not dependents(tokens, predicates[-1], "case")
        if tokens[subject].xpos == "PWS" and is_identity:  # "Was ist das?" asks for the predicate.
            other.deprel, predicates = "sb", [subject]
    if predicates and not dependents(tokens, index, "oc"):
        promote(tokens, predicates[-1], "cop")


def _resolve_placeholder(tokens: list[Token], index: int) -> None:
    """ "Es freut mich, dass ..." and "daran, dass ...": the clause belongs to the verb."""
    token = tokens[index]
    pronoun = tokens[token.head]
    if token.deprel == "re" and pronoun.head >= 0 and pronoun.xpos in ("PPER", "PROAV"):
        token.head = pronoun.head
        token.deprel = "sb" if pronoun.deprel == "sb" else "oc"
        pronoun.deprel = "ep" if pronoun.deprel == "sb" else pronoun.deprel


def _relation(tokens: list[Token], index: int, below: list[set[str]]) -> str:
    """The UD name of a word's relation. `below` holds the relations of each word's dependents."""
    token, head = tokens[index], tokens[tokens[index].head]
    label, own, siblings = token.deprel, below[index], below[token.head]
    is_clause = "cop" in own or (token.xpos[0] == "V" and bool(own or token.xpos[2:] != "PP"))
    on_noun = head.xpos in _NOMINAL and (label != "mo" or "cop" not in siblings)
    if token.head < 0 or token.xpos[0] == "$":
        return "root" if token.head < 0 else "punct"
    if label in ("sb", "ep", "ph"):
        if label != "sb" and ("sb" in siblings or label == "ph"):
            return "expl"
        return "csubj" if is_clause else "nsubj:pass" if "aux:pass" in siblings else "nsubj"
    if label == "cm":
        return "mark" if head.xpos[0] == "V" or "cop" in siblings else "case"
    if label == "rc":
        return "acl:relcl" if on_noun else "advcl"
    if label in ("oc", "pd", "re") or (label == "oa" and is_clause):
        if on_noun and "cop" not in siblings:
            return "acl" if is_clause else "appos"
        return "ccomp" if is_clause and own & {"sb", "ep", "ph"} else "xcomp"
    if label == "par":
        return "parataxis" if is_clause or not on_noun else "appos"
    if label in ("nk", "ag") and "case" not in own:
        return _relation_in_phrase(token, index)
    if label in ("mo", "op", "cvc", "mnr", "pg", "cc", "nk", "ag"):
        if is_clause:
            return "acl" if on_noun else "advcl"
        if token.xpos == "ADJD" and not own & {"case", "cm"} and _predicates(tokens, index):
            return "xcomp"
        is_adverb = token.xpos in _ADVERBIAL or token.xpos[0] == "V"
        if is_adverb and (token.xpos == "ADJD" or not own & {"case", "cm"}):
            return "advmod"
        if not own & {"case", "cm"} and token.xpos in ("PIS", "PIAT", "KOKOM", "KON", "ADJA"):
            return "advmod"
        if not own and token.xpos in ("PPER", "PRF", "PWS") and not on_noun:
            return "obl:arg"
        return "nmod" if on_noun else "obl"
    return _RENAMED.get(label, label)


def _relation_in_phrase(token: Token, index: int) -> str:
    is_before = index < token.head
    if token.xpos in _DETERMINERS and is_before:
        return "det"
    if token.deprel == "ag":
        return "nmod"
    if token.xpos == "CARD":
        return "nummod" if is_before else "nmod"
    if token.xpos == "ADJA" or (is_before and token.xpos[0] == "V"):
        return "amod"
    if token.xpos in _ADVERBIAL:
        return "advmod"
    if token.xpos[0] == "P" and is_before:
        return "det"
    return "compound" if is_before and token.xpos == "TRUNC" else "nmod" if is_before else "appos"


def _predicates(tokens: list[Token], index: int) -> bool:
    """Whether the adjective is a predicate of its verb, as in "Du siehst blass aus"."""
    verb = tokens[index].head
    particles = [tokens[child].form for child in dependents(tokens, verb, "svp")]
    is_last = all(t.xpos[0] in "V$K" or t.deprel == "svp" for t in tokens[index + 1 : index + 2])
    is_alone = not dependents(tokens, verb, "pd")
    return is_last and is_alone and "".join(particles) + tokens[verb].lemma in _PREDICATING
