"""The English teacher's ClearNLP trees, converted to Universal Dependencies as EWT has them.

What the teacher's scheme does not settle is left unknown, and the network learns it from EWT.
"""

from network.examples import UNKNOWN, UNKNOWN_HEAD
from tree_editing import dependents, promote

from fsmt.structures.tree import Token

_RENAMED = {
    "ROOT": "root", "nsubjpass": "nsubj:pass", "csubjpass": "csubj:pass", "auxpass": "aux:pass",
    "dobj": "obj", "dative": "iobj", "poss": "nmod:poss", "prt": "compound:prt", "neg": "advmod",
    "relcl": "acl:relcl", "predet": "det:predet", "preconj": "cc:preconj", "intj": "discourse",
    "acomp": "xcomp", "oprd": "xcomp", "attr": "xcomp", "quantmod": "advmod", "nmod": "compound",
    "npadvmod": UNKNOWN, "meta": "dep", "prep": UNKNOWN, "agent": UNKNOWN, "pobj": UNKNOWN,
    "pcomp": UNKNOWN, "prep of noun": "nmod",
}  # fmt: skip
_TAGS = {"XX": "FW", "_SP": "NFP"}
_SUBJECTS = ("nsubj", "nsubjpass", "csubj")
_NOMINAL = ("NN", "PRP", "CD", "DT", "WP", "$")
_PLACES = {"here", "there", "where", "how", "when", "back", "home", "away", "over", "out", "up"}


def to_universal(tokens: list[Token]) -> list[Token]:
    """Convert the tokens in place, and return them."""
    for step in (_raise_reporting_clause, _split_small_clause, _demote_copula, _demote_preposition):
        for index in range(len(tokens)):
            step(tokens, index)
    _flatten_conjuncts(tokens)
    for index in range(len(tokens)):
        _flatten_name(tokens, index)
    for token in tokens:
        token.deprel = _relation(token, tokens[token.head])
        token.xpos = _TAGS.get(token.xpos, token.xpos)
    root = dependents(tokens, -1)[0]
    for token in tokens:
        token.upos, token.feats = UNKNOWN, {}
        if token.deprel == "punct" and token is tokens[-1]:
            token.head = root
        elif token.deprel in ("dep", "punct"):
            token.head = UNKNOWN_HEAD
    return tokens


def _relation(token: Token, head: Token) -> str:
    word = token.form.lower()
    if token.head < 0:
        return "root"
    if token.deprel == "aux" and token.xpos == "TO":
        return "mark"
    if token.deprel in ("aux", "auxpass") and token.lemma == "get":
        return "aux:pass"
    if token.deprel == "npadvmod" and token.xpos != "NNP" and head.xpos.startswith("VB"):
        return "obl:unmarked"
    if token.deprel in ("nummod", "appos") and token.xpos == "CD" and head.xpos == "NNP":
        return "dep"  # Dates and numbered things have their own conventions.
    if token.deprel in ("compound", "nmod", "quantmod") and token.xpos in ("$", "SYM"):
        return "dep"
    if token.deprel == "relcl" and token.xpos == "VB":
        return UNKNOWN  # "a way to go" is no relative clause in UD.
    if token.deprel == "intj" and word == "please":
        token.xpos = "UH"
    return _RENAMED.get(token.deprel, token.deprel)


def _raise_reporting_clause(tokens: list[Token], index: int) -> None:
    """The teacher hangs the first of two main clauses on the second; UD does the reverse."""
    token = tokens[index]
    if token.deprel == "ccomp" and index < token.head:
        has_object = dependents(tokens, token.head, "dobj", "attr", "acomp", "xcomp")
        verb = tokens[token.head]
        if verb.lemma not in _SAYING and (has_object or verb.xpos in ("VB", "VBP", "VBN", "VBG")):
            old = token.head
            token.head, token.deprel = verb.head, verb.deprel
            verb.head, verb.deprel = index, "parataxis"
            for child in dependents(tokens, old):
                if child < index:
                    tokens[child].head = index


_SAYING = {"say", "tell", "ask", "add", "write", "think", "explain", "note", "report", "reply"}


def _split_small_clause(tokens: list[Token], index: int) -> None:
    """In "want him to go" and "make it easy", UD has an object and an open complement."""
    token = tokens[index]
    if token.deprel != "ccomp" or dependents(tokens, index, "mark"):
        return
    auxiliaries = [tokens[child].xpos for child in dependents(tokens, index, "aux", "auxpass")]
    subjects = dependents(tokens, index, *_SUBJECTS)
    is_finite = (auxiliaries or [token.xpos])[0] in ("VBZ", "VBP", "VBD", "MD")
    if subjects and not is_finite and token.head < subjects[0]:
        is_addressee = tokens[token.head].lemma in ("tell", "ask", "allow", "teach", "convince")
        tokens[subjects[0]].head = token.head
        tokens[subjects[0]].deprel = "iobj" if is_addressee else "obj"
        token.deprel = "xcomp"


def _demote_copula(tokens: list[Token], index: int) -> None:
    token = tokens[index]
    if token.lemma != "be" or token.deprel in ("aux", "auxpass", "cop"):
        return
    if dependents(tokens, index, "expl"):
        for child in dependents(tokens, index, "attr"):
            tokens[child].deprel = "nsubj"
        return
    nominal = dependents(tokens, index, "acomp", "attr")
    if len(nominal) == 2 and not dependents(tokens, index, *_SUBJECTS):
        is_question_word = tokens[nominal[0]].xpos == "WP"
        tokens[nominal.pop(1 if is_question_word else 0)].deprel = "nsubj"
    adverbs = [c for c in dependents(tokens, index, "advmod") if tokens[c].form.lower() in _PLACES]
    phrases = [c for c in dependents(tokens, index, "prep") if c > index]
    clauses = [c for c in dependents(tokens, index, "ccomp", "xcomp") if c > index]
    if predicates := nominal or adverbs or phrases:
        for subject in dependents(tokens, index, "nsubj") if clauses and nominal else ():
            if tokens[subject].form.lower() == "it":
                tokens[subject].deprel, tokens[clauses[0]].deprel = "expl", "csubj"
        for child in dependents(tokens, index, "prep"):
            tokens[child].feats = {"Clausal": "Yes"}
        promote(tokens, predicates[0], "cop")
    elif clauses:
        for subject in dependents(tokens, index, *_SUBJECTS):
            tokens[subject].deprel = "nsubj:outer"
        promote(tokens, clauses[0], "cop")


def _demote_preposition(tokens: list[Token], index: int) -> None:
    token = tokens[index]
    objects = dependents(tokens, index, "pobj") or dependents(tokens, index, "pcomp")
    if not objects and token.deprel in ("prep", "conj") and token.xpos == "IN":
        objects = [c for c in dependents(tokens, index, "prep") if c == index + 1]  # "out of"
    if not objects or token.deprel in ("case", "mark"):
        return
    inner = tokens[objects[0]]
    is_clause = inner.deprel == "pcomp" and inner.xpos != "IN"
    if token.deprel in ("prep", "dative", "agent"):
        on_noun = tokens[token.head].xpos.startswith(_NOMINAL) and "Clausal" not in token.feats
        if token.deprel == "agent":
            token.deprel = "advcl" if is_clause else "obl:agent"
        elif is_clause:
            token.deprel = "acl" if on_noun else "advcl"
        else:
            token.deprel = "prep of noun" if on_noun else "obl"
    promote(tokens, objects[0], "mark" if is_clause else "case")
    if inner.xpos == "IN":
        _demote_preposition(tokens, objects[0])


def _flatten_conjuncts(tokens: list[Token]) -> None:
    """The teacher chains conjuncts; UD hangs them on the first, and "and" on the next."""
    for index, token in enumerate(tokens):
        if token.deprel == "cc" and token.head < index:
            later = [c for c in dependents(tokens, token.head, "conj") if c > index]
            token.head = later[0] if later else token.head
    for token in tokens:
        while token.deprel == "conj" and tokens[token.head].deprel == "conj":
            token.head = tokens[token.head].head


def _flatten_name(tokens: list[Token], index: int) -> None:
    """Chains of compounds hang on their last noun. EWT alone can tell which are flat names."""
    token = tokens[index]
    if token.deprel != "compound" or token.head < index:
        return
    if token.xpos == tokens[token.head].xpos == "NNP":
        last = token.head
        while tokens[last].deprel == "compound" and tokens[last].head > last:
            last = tokens[last].head
        if dependents(tokens, last, "det") or tokens[last].xpos != "NNP":
            return
        inner = tokens[index : last + 1]
        if all(t.xpos == "NNP" for t in inner) and not _COMMON_HEADS & {tokens[last].form}:
            token.head, token.deprel = tokens[last].head, tokens[last].deprel
            for other in tokens:
                other.head = index if other.head == last else other.head
            for other in inner[1:]:
                other.head, other.deprel = index, "flat"


_COMMON_HEADS = {
    "University", "College", "School", "Street", "Road", "Park", "County", "City", "River", "Lake",
    "Island", "Bay", "Valley", "Airport", "Station", "Church", "Center", "Council", "Party", "War",
    "Day", "York", "Zealand", "Africa", "America", "Korea", "Carolina", "Jersey", "News", "Group",
}  # fmt: skip
