"""From a UD tree to an f-structure, by a declarative grammar."""

import re
from itertools import pairwise
from typing import Final

from fsmt.analysis.clauses import build_clause
from fsmt.analysis.draft import Draft
from fsmt.analysis.grammar import Grammar
from fsmt.analysis.implicit import restore_subject, split_negation
from fsmt.analysis.persons import absorb_polite_subject, unify_reflexive
from fsmt.analysis.punctuation import find_marks, place_marks
from fsmt.analysis.small_clauses import raise_small_clause
from fsmt.structures.fstructure import (
    CONJ,
    OBJ,
    ROOT,
    SUBJ,
    XCOMP,
    Features,
    FStructure,
    Node,
    canonical_order,
)
from fsmt.structures.tree import Token, Tree

_TITLE: Final = "TITLE"
_CONTROL: Final = re.compile(r"[\x00-\x1f]")
_MAX_SHARED_BUNDLES: Final = 20_000
_shared_bundles: Final[dict[str, Features]] = {}


class Analysis:
    """An f-structure, and what the generator learns from: the tokens that it stood for.

    `function_words` maps a node's position to the (lemma, position) of the words that became its
    features, in order of scope. `derived` maps it to the features that were left to the generator.
    """

    def __init__(
        self,
        structure: FStructure,
        tokens: list[str],
        function_words: dict[int, list[tuple[str, int]]],
    ) -> None:
        self.structure = structure
        self.tokens = tokens
        self.function_words = function_words
        self.derived: dict[int, str] = {}


def derive(tree: Tree, grammar: Grammar) -> Analysis:
    marks = find_marks(tree.tokens)
    drafts = [_draft(token, position, grammar) for position, token in enumerate(tree.tokens)]
    top = _link(drafts, marks)
    is_question = any("?" in mark for mark in marks.values())

    if grammar.small_clauses:
        raise_small_clause(top.children[0])
    for step in (_demote_title, _chain_sisters, _join_particle, split_negation):
        for draft in top.descendants()[1:]:
            step(draft, grammar)
    for draft in top.descendants()[1:]:
        if draft.relation not in ("aux", "cop"):
            build_clause(draft, grammar, is_question)
    for draft in top.descendants()[1:]:
        if grammar.concord.polite_pronoun and draft.cat in ("VERB", "AUX") and not is_question:
            absorb_polite_subject(draft, drafts, grammar)
        elif grammar.concord.reflexives:
            unify_reflexive(draft, grammar)
        _raise_adpositions(draft, grammar)
    place_marks(top, marks)
    for draft in top.descendants()[1:] if grammar.dropped_subjects else []:
        restore_subject(draft, grammar)
    root = top.children[0]

    tokens = _tokens(drafts, marks, grammar)
    structure = FStructure(_freeze(root), [token.form for token in tree.tokens])
    _share_subjects(structure.root, None)
    function_words = {
        draft.position: [(word.pred, word.position) for word in draft.absorbed]
        for draft in drafts
        if draft.absorbed
    }
    for draft in drafts:
        if draft.particle is not None:
            prefix = (draft.particle.token.form.lower(), draft.particle.position)
            function_words.setdefault(draft.position, []).append(prefix)
    return Analysis(structure, tokens, function_words)


def _draft(token: Token, position: int, grammar: Grammar) -> Draft:
    pred = grammar.lemmas.get(f"{token.upos} {token.form.lower()}", token.lemma)
    if pred in ("_", "") or token.upos in ("SYM", "PUNCT", "X") or not token.form[:1].isalpha():
        is_clitic = token.form.startswith("'") and pred not in ("_", "")
        pred = pred if is_clitic else token.form
    is_verb = token.upos in ("VERB", "AUX")
    if not is_verb and token.feats.get("Polarity") == "Neg":
        prefix = grammar.negation_prefix
        if token.form.lower().startswith(prefix + pred[:2].lower()):
            pred = prefix + pred
    features: dict[str, str] = {}
    for name in grammar.features.get("VERB" if is_verb else token.upos, ()):
        if name in token.feats:
            own_name, value = grammar.feature_names.get(name, name), token.feats[name].lower()
            if f"{own_name}={value}" not in grammar.unmarked:
                features[own_name] = value
    if is_verb:
        features["VFORM"] = _verb_form(token)
        if features["VFORM"] != "fin":
            features.pop("TENSE", None)
    draft = Draft(token, position, " ".join(_CONTROL.sub(" ", pred).split()) or "_", features)
    draft.function = grammar.function(token.deprel)
    return draft


def _verb_form(token: Token) -> str:
    form = token.feats.get("VerbForm") or ("Fin" if "Mood" in token.feats else "")
    if not form:
        form = "Part" if "Tense" in token.feats else "Inf"
    if form in ("Part", "Ger"):
        return "prespart" if form == "Ger" or token.feats.get("Tense") == "Pres" else "pastpart"
    return form.lower()


def _link(drafts: list[Draft], marks: dict[int, str]) -> Draft:
    """Join the words that are no marks into one tree, under a technical top node."""
    top = Draft(Token(""), -1, "", {})
    roots = []
    for draft in drafts:
        if draft.position in marks:
            continue
        head = draft.token.head
        while head in marks:
            head = drafts[head].token.head
        if head < 0:
            roots.append(draft)
        else:
            drafts[head].adopt(draft)
    top.adopt(roots[0])
    roots[0].function, roots[0].relation = ROOT, "root"
    for other in roots[1:]:
        roots[0].adopt(other)
        other.function, other.relation = "PARATAXIS", "parataxis"
    return top


def _demote_title(title: Draft, grammar: Grammar) -> None:
    if title.token.form not in grammar.titles:
        return
    for name in title.related("flat", "appos", "nmod", "compound"):
        if name.position == title.position + 1 and name.cat in ("PROPN", "NOUN"):
            name.replace_as_head(title, _TITLE, list(title.children))
    mother = title.mother
    before_its_name = mother is not None and 0 < mother.position - title.position <= 2
    if before_its_name and title.relation in ("nmod", "compound"):
        title.function = _TITLE


def _chain_sisters(draft: Draft, grammar: Grammar) -> None:
    """Each conjunct, or part of a name, hangs from the one before: that order is meaning."""
    for relation in ("conj", "flat", "fixed"):
        for earlier, later in pairwise(draft.related(relation)):
            earlier.adopt(later)


def _join_particle(draft: Draft, grammar: Grammar) -> None:
    if grammar.join_particles and draft.cat in ("VERB", "AUX"):
        for particle in draft.related("compound"):
            if particle.token.deprel == "compound:prt" and not particle.children:
                draft.pred = particle.token.form.lower() + draft.pred
                draft.swallow(particle)
                draft.particle = particle
                return


def _raise_adpositions(nominal: Draft, grammar: Grammar) -> None:
    """A preposition heads its phrase. The possessive marker becomes the function POSS."""
    if nominal.mother is None:
        return
    adpositions = []
    for marker in nominal.related("case"):
        if marker.token.form in grammar.possessive_markers:
            nominal.swallow(marker)
            nominal.absorbed.append(marker)
            nominal.features["CASE"] = "gen"
            marker.pred = grammar.possessive_markers[0]
        else:
            adpositions.append(marker)
    below = nominal
    for adposition in sorted(adpositions, key=lambda word: abs(word.position - nominal.position)):
        outside = [child for child in below.children if _is_outside(child, adposition, nominal)]
        adposition.replace_as_head(below, OBJ, outside)
        below = adposition


def _is_outside(child: Draft, adposition: Draft, nominal: Draft) -> bool:
    if child.relation == "conj":
        return bool(child.related("case"))
    return child.relation != "case" and child.position < adposition.position < nominal.position


def _tokens(drafts: list[Draft], marks: dict[int, str], grammar: Grammar) -> list[str]:
    """The words as the generator writes them, without the capital that starts a sentence."""
    tokens = []
    initial = True
    for draft in drafts:
        token = marks.get(draft.position)
        if token is None:
            token = draft.token.form
            if initial and draft.pred[0].islower() and token[1:] == token[1:].lower():
                token = token.lower()
            token = grammar.spelling.token(token, draft.token.upos)
        initial = draft.position in marks and (initial or token not in (",", ";", "@-@"))
        tokens.append(token)
    return tokens


def _freeze(draft: Draft) -> Node:
    features = Features(draft.features)
    # A corpus has millions of nodes but few distinct bundles.
    if len(_shared_bundles) < _MAX_SHARED_BUNDLES:
        _shared_bundles.setdefault(features.text, features)
    features = _shared_bundles.get(features.text, features)
    children = canonical_order([_freeze(child) for child in draft.children])
    return Node(draft.pred, draft.cat, features, draft.function, children, draft.position)


def _share_subjects(node: Node, inherited: Node | None) -> None:
    """Control, predication and coordination of verbs share a subject."""
    subject = node.child(SUBJ)
    if subject is None and inherited is not None:
        subject = inherited
        node.shared = ((SUBJ, inherited),)
    for child in node.children:
        controller = None
        if child.function == XCOMP:
            controller = node.child(OBJ) or subject
        elif child.function == CONJ and child.cat in ("VERB", "AUX"):
            controller = subject
        _share_subjects(child, controller)
