"""Sentences typed without a final mark. Every model learned from sentences that have one."""

from dataclasses import replace

from fsmt.analysis.grammar import Grammar
from fsmt.models.languages import Language
from fsmt.structures.conllu import written_text
from fsmt.structures.tree import Token, Tree


def read_as_finished(tree: Tree, language: Language) -> Tree:
    """A clause without a final mark, analysed as if it had one. Any other tree is unchanged."""
    if tree.tokens[-1].upos == "PUNCT" or len(tree.tokens) < 2:
        return tree
    finished = _with_end(tree, ".", language)
    if finished is None or not any(map(_is_finite, finished.tokens)):
        return tree
    if not _is_question(finished, language.grammar):
        return finished
    if _may_command(finished.tokens[0], language.grammar):
        return tree
    return _with_end(tree, "?", language) or finished


def _with_end(tree: Tree, mark: str, language: Language) -> Tree | None:
    """None if the mark changes the tokens, or is not parsed as a leaf."""
    finished = language.analyser.analyse(f"{written_text(tree)} {mark}")[0]
    *words, end = finished.tokens
    if [word.form for word in words] != [token.form for token in tree.tokens]:
        return None
    if end.head < 0 or any(word.head == len(words) for word in words):
        return None
    return replace(finished, tokens=words, implied_end=mark)


def _is_question(tree: Tree, grammar: Grammar) -> bool:
    """Whether the main clause opens with a question word, or with its verb before a subject."""
    tokens = tree.tokens
    at, verb = next((at, token) for at, token in enumerate(tokens) if _is_finite(token))
    head = verb.head if verb.deprel.startswith(("aux", "cop")) else at
    if tokens[head].head >= 0 or any(token.upos == "PUNCT" for token in tokens[:at]):
        return False
    if at:
        first = tokens[tokens[0].upos == "ADP"]
        return not grammar.question_words.isdisjoint((first.lemma.lower(), first.form.lower()))
    has_subject = any(t.head == head and t.deprel.startswith(("nsubj", "expl")) for t in tokens)
    # Where subjects are dropped, statements open with a verb too.
    return has_subject and verb.feats.get("Mood") != "Imp" and not grammar.dropped_subjects


def _may_command(first: Token, grammar: Grammar) -> bool:
    """Only the mark tells "Warten Sie!" from "Warten Sie?"."""
    is_auxiliary = any(each.lemma == first.lemma for each in grammar.auxiliaries)
    return first.upos == "VERB" and first.form.lower() == first.lemma and not is_auxiliary


def _is_finite(token: Token) -> bool:
    return token.feats.get("VerbForm") == "Fin"
