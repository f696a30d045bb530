"""Repairs to the first German model's trees, by rule and from the English translation."""

from collections.abc import Container

from german_agreement import NOMINAL, relation_of

from fsmt.structures.tree import Token

_VERBS = ("VERB", "AUX")
_IN_PHRASE = {"det", "amod", "nummod", "case", "nmod", "nmod:poss", "acl", "acl:relcl", "appos",
              "flat", "compound"}  # fmt: skip
_ADVERBIAL_MARKS = {"wenn", "weil", "obwohl", "bevor", "nachdem", "damit", "falls"}
_GRADING = {"sehr", "so", "zu", "ganz", "ziemlich", "etwas", "immer"}
_PLACES = {"wo", "wie", "hier", "da", "dort", "los", "weg", "zurück", "vorbei", "draußen", "oben"}
# These are separable prefixes wherever they end a clause; "da" or "wieder" seldom are.
_PREFIXES = {"ab", "an", "auf", "aus", "bei", "dar", "durch", "ein", "fest", "fort", "her",
             "heraus", "herein", "herum", "hin", "hinaus", "hinein", "kennen", "leid", "los", "mit",
             "nach", "raus", "rein", "statt", "teil", "um", "unter", "vor", "vorbei", "weg", "weh",
             "zu", "zurück"}  # fmt: skip


def repair(tokens: list[Token], verbs: Container[str]) -> None:
    """Mend the habits of a parser that has seen few short clauses."""
    for step in (_set_phrases, _make_sein_a_copula, _promote_verb, _promote_predicate):
        for index in range(len(tokens)):
            step(tokens, index)
    for index, token in enumerate(tokens):
        _settle_prefix(tokens, index, verbs)
        if token.deprel == "mark" and token.lemma in _ADVERBIAL_MARKS:
            clause = tokens[token.head]
            clause.deprel = "advcl" if clause.deprel in ("acl:relcl", "ccomp") else clause.deprel
        if token.deprel in ("aux", "cop"):
            if token.lemma != "sein":
                token.deprel = "aux"
            elif tokens[token.head].upos not in _VERBS:
                token.deprel = "cop"
    if tokens[-1].deprel == "punct":
        tokens[-1].head = _root(tokens)


def follow_english(tokens: list[Token], english: list[Token], partner: dict[int, int]) -> None:
    """Take over the decisions that English word order makes easy."""
    source_of = {theirs: ours for ours, theirs in partner.items()}
    for index, token in enumerate(tokens):
        if index not in partner or token.head < 0:
            continue
        theirs, old = english[partner[index]], tokens[token.head]
        wanted = source_of.get(theirs.head)
        start = min([index, *_dependents(tokens, index)])
        is_prepositional = tokens[start].deprel == "case"
        if (token.deprel, theirs.deprel) == ("advcl", "ccomp"):
            if any(tokens[child].lemma in ("dass", "ob") for child in _dependents(tokens, index)):
                token.deprel = "ccomp"
        elif theirs.deprel == "obl:unmarked" and token.deprel == "obj":
            token.deprel = "obl"  # "jeden Tag"
        elif wanted is None or not is_prepositional:
            continue
        elif (token.deprel, theirs.deprel) == ("obl", "nmod"):
            noun = tokens[wanted]
            if wanted == start - 1 and noun.head == token.head and noun.upos == "NOUN":
                token.head, token.deprel = wanted, "nmod"
        elif (token.deprel, theirs.deprel) == ("nmod", "obl"):
            is_on_verb = wanted == old.head and tokens[wanted].upos == "VERB"
            if is_on_verb and old.deprel in ("obj", "obl"):
                token.head, token.deprel = wanted, "obl"


def _dependents(tokens: list[Token], head: int) -> list[int]:
    return [index for index, token in enumerate(tokens) if token.head == head]


def _root(tokens: list[Token]) -> int:
    return _dependents(tokens, -1)[0]


def _is_nominal(token: Token) -> bool:
    return token.xpos.partition(".")[0] in NOMINAL


def _set_phrases(tokens: list[Token], index: int) -> None:
    """The tag ", nicht wahr?", and "zu viel", whose "zu" is no preposition."""
    forms = [token.form for token in tokens[index : index + 4]]
    if forms == [",", "nicht", "wahr", "?"] and _root(tokens) < index:
        if all(token.head < index for token in tokens[:index]):
            comma, nicht, wahr, mark = tokens[index : index + 4]
            comma.head = nicht.head = index + 2
            wahr.head = mark.head = _root(tokens)
            nicht.deprel, wahr.deprel = "advmod", "discourse"
    elif forms[:2] in (["zu", "viel"], ["zu", "viele"], ["zu", "wenig"]):
        zu, noun = tokens[index], tokens[tokens[index].head]
        if zu.deprel == "case" and not _dependents(tokens, index):
            zu.head, zu.deprel = index + 1, "advmod"
            noun.deprel = "obj" if noun.deprel == "obl" else noun.deprel


def _make_sein_a_copula(tokens: list[Token], index: int) -> None:
    if tokens[index].lemma != "sein" or relation_of(tokens[index]) in ("aux", "cop", "det"):
        return
    dependents = _dependents(tokens, index)
    predicates = (
        [i for i in dependents if tokens[i].xpos == "ADJD"]
        or [i for i in dependents if tokens[i].deprel == "obj"]
        or [i for i in dependents if tokens[i].lemma in _PLACES]
        or [i for i in dependents if tokens[i].deprel == "obl"]
    )
    if predicates:
        _promote(tokens, predicates[-1], "cop")


def _promote_verb(tokens: list[Token], index: int) -> None:
    """ "haben", "werden" or a modal heads a clause that has no other verb."""
    token = tokens[index]
    if token.deprel not in ("aux", "cop") or tokens[token.head].upos in _VERBS:
        return
    siblings = [tokens[sibling] for sibling in _dependents(tokens, token.head)]
    if not any(other.lemma == "sein" and other.upos in _VERBS for other in siblings):
        is_object = _is_nominal(tokens[token.head]) and token.lemma != "werden"
        _promote(tokens, index, "obj" if is_object else "xcomp")


def _promote_predicate(tokens: list[Token], index: int) -> None:
    """In "Wo ist Tom?" and "Ist Tom müde?" the noun is the subject, not the predicate."""
    dependents = _dependents(tokens, index)
    relations = {relation_of(tokens[child]) for child in dependents}
    if "cop" not in relations or relations & {"nsubj", "csubj", "expl", "case"}:
        return
    predicates = (
        [i for i in dependents if tokens[i].xpos == "ADJD" and i > index]
        or [i for i in dependents if tokens[i].lemma in _PLACES]
        or [i for i in dependents if tokens[i].xpos == "ADJD"]
    )
    if predicates and _is_nominal(tokens[index]):
        _promote(tokens, predicates[-1], "nsubj")


def _promote(tokens: list[Token], index: int, demoted_as: str) -> None:
    """Make a word the head of its clause; the old head keeps the words of its own phrase."""
    old = tokens[index].head
    tokens[index].head, tokens[index].deprel = tokens[old].head, tokens[old].deprel
    for position, token in enumerate(tokens):
        grades_it = token.deprel == "advmod" and position == old - 1 and token.lemma in _GRADING
        stays = demoted_as != "cop" and (relation_of(token) in _IN_PHRASE or grades_it)
        if token.head == old and not stays:
            token.head = index
    tokens[old].head, tokens[old].deprel = index, demoted_as


def _settle_prefix(tokens: list[Token], index: int, verbs: Container[str]) -> None:
    """A particle is a prefix if it follows its verb and ends the clause or makes a known verb."""
    token = tokens[index]
    if token.deprel not in ("advmod", "compound:prt"):
        return
    verb = tokens[token.head]
    ends_clause = all(t.upos in ("PUNCT", "CCONJ") for t in tokens[index + 1 : index + 2])
    follows_verb = token.head < index and verb.xpos.endswith(("FIN", "IMP"))
    if follows_verb and ends_clause and token.form in _PREFIXES:
        token.deprel = "compound:prt"
    elif not (follows_verb and (token.form + verb.lemma in verbs or token.form in _PREFIXES)):
        token.deprel = "advmod"
