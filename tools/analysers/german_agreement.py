"""Choosing the readings that fit a German tree, by agreement and government.

Costs are minimised exactly over the tree. A tree that cannot be read at no cost is
ungrammatical, which exposes most parsing errors.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from german_lexicon import FUNCTION_WORDS, MODALS, Reading, Tag, features_of

from fsmt.structures.tree import Token

VIOLATION = 10.0

NOMINAL = frozenset(
    {"NN", "NE", "PPER", "PRF", "PDS", "PRELS", "PWS", "PIS", "PPOSS", "CARD", "FM"}
)
_ADVERBIAL = frozenset({"ADV", "ADJD", "PAV", "PWAV"})
_CLASSES = {
    "det": {"ART", "PDAT", "PIAT", "PWAT", "PPOSAT", "PRELAT"},
    "amod": {"ADJA"},
    "case": {"APPR", "KOKOM"},
    "mark": {"KOUS", "KOUI", "PTKZU"},
    "cc": {"KON"},
    "nummod": {"CARD"},
    "compound:prt": {"PTKVZ"},
    "advmod": _ADVERBIAL | {"PTKNEG", "PIS", "VVPP"},
    "punct": {"$.", "$,", "$("},
    "expl": {"PPER"},
    **dict.fromkeys(("nsubj", "obj", "obl:arg", "vocative", "appos", "flat"), NOMINAL | {"ADJA"}),
    **dict.fromkeys(("obl", "nmod"), NOMINAL | _ADVERBIAL | {"ADJA"}),
}
_FUNCTION_CLASSES = frozenset().union(
    *(_CLASSES[name] for name in ("det", "case", "mark", "cc", "compound:prt", "punct"))
)
_CASE_OF = {"nsubj": "Nom", "obj": "Acc", "obl:arg": "Dat", "vocative": "Nom", "nmod:poss": "Gen"}
_GOVERNED = {
    word: frozenset(cases.split())
    for cases, words in FUNCTION_WORDS["prepositions"].items()
    for word in words.split()
}
_AGREEING = ("det", "amod", "conj", "nsubj")
_FINITE_CLAUSES = ("root", "ccomp", "advcl", "acl:relcl", "parataxis", "csubj")


class _Context(NamedTuple):
    """What a word's place in the tree demands of it."""

    relation: str
    cases: frozenset[str] | None = None
    verb_forms: frozenset[str] = frozenset()
    has_subject: bool = False
    has_copula: bool = False
    has_determiner: bool = False
    opens_relative: bool = False
    may_command: bool = False


def relation_of(token: Token) -> str:
    """The relation without those subtypes that make no difference to agreement."""
    kept = ("obl:arg", "compound:prt", "acl:relcl", "nmod:poss")
    return token.deprel if token.deprel in kept else token.deprel.partition(":")[0]


def children_of(tokens: Sequence[Token]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in tokens]
    for index, token in enumerate(tokens):
        if token.head >= 0:
            children[token.head].append(index)
    return children


def choose_readings(
    tokens: Sequence[Token], candidates: Sequence[dict[Reading, float]]
) -> tuple[list[Reading], int]:
    """The cheapest reading of each word, given each reading's own cost; and the violations."""
    children = children_of(tokens)
    finite = [_finite_word(tokens, index, children, candidates) for index in range(len(tokens))]
    contexts = [_context(tokens, i, children, finite, candidates) for i in range(len(tokens))]
    # A subject agrees with its clause's finite word, which may be an auxiliary.
    links: list[list[tuple[int, str]]] = [[] for _ in tokens]
    for index, token in enumerate(tokens):
        relation = contexts[index].relation
        if relation == "nsubj" and token.head >= 0:
            is_coordinated = any(tokens[child].deprel == "conj" for child in children[index])
            is_free = is_coordinated or (
                contexts[token.head].has_copula and token.form.lower() in ("das", "es", "dies")
            )
            links[finite[token.head]].append((index, "" if is_free else relation))
        elif token.head >= 0:
            is_set_phrase = tokens[token.head].form in ("paar", "bisschen", "wenig")  # "ein paar"
            links[token.head].append((index, "" if is_set_phrase else relation))

    Choice = tuple[float, int, list[tuple[int, Reading]]]

    def solve(index: int) -> list[tuple[Reading, Choice]]:
        """Each reading with its best choices below, the cheapest first."""
        below = [(relation, solve(child)) for child, relation in links[index]]
        options = []
        for reading, cost in candidates[index].items():
            penalty = _place_cost(reading.tag, contexts[index])
            cost, violations, chosen = cost + penalty, int(penalty // VIOLATION), [(index, reading)]
            for relation, child_options in below:
                best, clash = child_options[0][1], relation in _AGREEING
                for other, choice in child_options if clash else ():
                    if choice[0] > best[0] + VIOLATION:
                        break
                    if not _clashes(reading.tag, other.tag, relation):
                        best, clash = choice, False
                        break
                cost += best[0] + clash * VIOLATION
                violations += best[1] + clash
                chosen += best[2]
            options.append((reading, (cost, violations, chosen)))
        return sorted(options, key=lambda option: option[1][0])

    root = next(index for index, token in enumerate(tokens) if token.head < 0)
    _, violations, chosen = solve(root)[0][1]
    readings = [reading for _, reading in sorted(chosen, key=lambda pair: pair[0])]
    _mark_reflexives(tokens, readings, candidates, finite)
    return readings, violations


def apply_readings(tokens: Sequence[Token], readings: Sequence[Reading]) -> None:
    """Write the readings into the tokens, with the relation subtypes that follow from them."""
    for index, (token, (lemma, tag)) in enumerate(zip(tokens, readings, strict=True)):
        token.lemma, token.upos, token.xpos = lemma, tag.upos, tag.xpos
        token.feats = dict(tag.features)
        if relation_of(token) == "det":
            token.deprel = "det:poss" if tag.stts == "PPOSAT" else "det"
        elif token.deprel == "nmod" and tag.xpos == "NE.Gen" and index < token.head:
            token.deprel = "nmod:poss"


def _finite_word(
    tokens: Sequence[Token],
    index: int,
    children: list[list[int]],
    candidates: Sequence[dict[Reading, float]],
) -> int:
    """The auxiliary that carries a clause's tense, or else the clause's head."""
    auxiliaries = [
        child
        for child in children[index]
        if relation_of(tokens[child]) in ("aux", "cop")
        and any(("VerbForm", "Fin") in reading.tag.features for reading in candidates[child])
    ]
    if not auxiliaries:
        return index
    return auxiliaries[0] if auxiliaries[0] < index else auxiliaries[-1]


def _context(
    tokens: Sequence[Token],
    index: int,
    children: list[list[int]],
    finite: list[int],
    candidates: Sequence[dict[Reading, float]],
) -> _Context:
    token, relation = tokens[index], relation_of(tokens[index])
    is_auxiliary = relation in ("aux", "cop") and token.head >= 0
    clause = token.head if is_auxiliary else index
    dependents = {relation_of(tokens[child]): child for child in children[clause]}
    has_subject = not dependents.keys().isdisjoint(("nsubj", "csubj", "expl"))
    has_zu = any(tokens[c].form == "zu" and tokens[c].deprel == "mark" for c in children[clause])
    clause_relation = relation_of(tokens[clause])
    if finite[clause] != index:
        forms = (
            {"Inf", "Part"}
            if is_auxiliary
            else _governed_forms(tokens, children, index, candidates)
        )
    elif has_zu or clause_relation == "xcomp":
        forms = {"Inf"}
    elif not has_subject and clause_relation == "root" and _is_label(tokens, index, candidates):
        forms = {"Inf", "Part"}
    elif has_subject or clause_relation in ("root", "parataxis"):
        forms = {"Fin"}
    else:
        forms = {"Fin", "Inf", "Part"}
    if is_auxiliary:
        may_command = not has_subject and clause_relation in ("root", "conj", "parataxis")
        return _Context(relation, None, frozenset(forms), has_subject, may_command=may_command)
    cases = None
    if "case" in dependents:
        cases = _GOVERNED.get(tokens[dependents["case"]].form.lower())
    elif relation in _CASE_OF or "cop" in dependents:
        cases = frozenset([_CASE_OF.get(relation, "Nom")])
    elif relation == "obl":
        cases = frozenset(["Acc", "Gen"])
    elif relation == "nmod" and "det" in dependents:
        cases = frozenset(["Gen"])
    governor = token.head
    if governor >= 0 and relation_of(tokens[governor]) == "xcomp":
        governor = tokens[governor].head
    return _Context(
        relation,
        cases,
        frozenset(forms),
        has_subject,
        has_copula="cop" in dependents,
        has_determiner="det" in dependents,
        opens_relative=governor >= 0
        and tokens[governor].deprel == "acl:relcl"
        and any(before.form == "," for before in tokens[max(index - 2, 0) : index]),
        may_command=not has_subject and relation in ("root", "conj", "parataxis"),
    )


def _is_label(
    tokens: Sequence[Token], verb: int, candidates: Sequence[dict[Reading, float]]
) -> bool:
    """Whether the verb ends its sentence as in "Datei öffnen" and "Nicht gefunden"."""
    is_last = all(token.deprel == "punct" for token in tokens[verb + 1 :])
    kinds = ("INF", "PP") if tokens[-1].form != "!" else ("INF",)
    return is_last and any(reading.tag.stts[2:] in kinds for reading in candidates[verb])


def _governed_forms(
    tokens: Sequence[Token],
    children: list[list[int]],
    index: int,
    candidates: Sequence[dict[Reading, float]],
) -> set[str]:
    """The forms that a verb's auxiliaries allow it."""
    auxiliaries = [c for c in children[index] if relation_of(tokens[c]) in ("aux", "cop")]
    lemmas = {r.lemma for c in auxiliaries for r in candidates[c] if r.tag.upos == "AUX"}
    if any(tokens[child].deprel in ("aux:pass", "cop") for child in auxiliaries):
        return {"Part"}
    if lemmas.isdisjoint(("haben", "sein")):
        return {"Inf"}
    if any(tokens[c].deprel == "xcomp" or tokens[c].form == "zu" for c in children[index]):
        return {"Inf", "Part"}
    return {"Part"} if lemmas.isdisjoint(MODALS) else {"Inf", "Part"}


@cache
def _place_cost(tag: Tag, context: _Context) -> float:
    """Violations, and small costs that prefer the usual reading where the tree allows several."""
    features, relation = features_of(tag), context.relation
    is_verb = tag.upos in ("VERB", "AUX")
    if relation in _CLASSES:
        misplaced = tag.stts not in _CLASSES[relation]
    else:
        misplaced = tag.stts in _FUNCTION_CLASSES and relation not in ("fixed", "dep", "discourse")
    faults = [
        misplaced,
        (tag.upos == "AUX") != (relation in ("aux", "cop")),
        context.cases is not None and features.get("Case", "") not in {"", *context.cases},
        is_verb and features["VerbForm"] not in context.verb_forms,
        features.get("Mood") == "Imp" and not context.may_command,
        is_verb and context.has_copula and features["VerbForm"] != "Part",
        not is_verb and context.has_subject and not context.has_copula,
        not is_verb and context.verb_forms <= {"Inf", "Part"} and not context.has_copula
        and relation in _FINITE_CLAUSES,
        tag.stts in ("PRELS", "PRELAT") and not context.opens_relative and relation != "det",
        tag.stts == "PDS" and context.opens_relative and tag.upos == "PRON",
    ]  # fmt: skip
    preferences = [
        context.may_command and features.get("Mood") != "Imp" and relation == "root",
        context.may_command and not is_verb and not context.has_copula
        and not context.has_determiner,
        features.get("Mood") == "Sub",
        features.get("Case") == "Gen",
        tag.stts == "ADJD" and not context.has_copula and relation == "advmod",
        tag.stts in ("ADV", "VVPP") and (context.has_copula or relation == "xcomp"),
        tag.stts == "ADJA" and relation != "amod",
        tag.stts in ("PIS", "VVPP") and relation == "advmod",
        features.get("Mood") == "Ind" and context.may_command and features["Number"] == "Sing"
        and relation == "conj",
        tag.stts != "ITJ" and relation == "discourse",
    ]  # fmt: skip
    return VIOLATION * sum(faults) + 0.1 * sum(preferences)


@cache
def _clashes(head: Tag, dependent: Tag, relation: str) -> bool:
    ours, theirs = features_of(head), features_of(dependent)
    if relation in ("det", "amod") or (relation == "conj" and "Case" in ours):
        shared = ("Case",) if relation == "conj" else ("Case", "Number", "Gender")
        return any(n in ours and n in theirs and ours[n] != theirs[n] for n in shared)
    if relation == "conj" and "Mood" in ours and "Mood" in theirs:
        return theirs["Mood"] == "Imp" and ours["Mood"] != "Imp"
    if relation == "nsubj" and "Person" in ours:
        person = theirs.get("Person", "3") if dependent.stts == "PPER" else "3"
        number = theirs.get("Number", ours.get("Number"))
        if "Polite" in theirs:
            person, number = "3", "Plur"
        return (person, number) != (ours["Person"], ours.get("Number"))
    return False


def _mark_reflexives(
    tokens: Sequence[Token],
    readings: list[Reading],
    candidates: Sequence[dict[Reading, float]],
    finite: list[int],
) -> None:
    """ "mich" is reflexive exactly when its verb is in the first person singular."""
    for index, token in enumerate(tokens):
        ours = features_of(readings[index].tag)
        if token.head < 0 or ours.get("Person") not in ("1", "2") or "Poss" in ours:
            continue
        clause = token.head
        while tokens[clause].deprel == "xcomp" and tokens[clause].head >= 0:
            clause = tokens[clause].head
        verb = features_of(readings[finite[clause]].tag)
        is_reflexive = all(ours.get(name) == verb.get(name) for name in ("Person", "Number"))
        for reading in candidates[index]:
            other = features_of(reading.tag)
            if reading.tag.upos == readings[index].tag.upos == "PRON" and (
                ("Reflex" in other, other.get("Case"), reading.lemma)
                == (is_reflexive, ours["Case"], readings[index].lemma)
            ):
                readings[index] = reading
