"""A user's glossary and rules, and how they and the rules for names bind the decoder."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Self

from fsmt.analysis.tokeniser import Tokeniser
from fsmt.corrections import names
from fsmt.corrections.entries import CATEGORIES
from fsmt.corrections.forbidding import Prohibitions
from fsmt.corrections.glossary_file import Term, read_glossary
from fsmt.corrections.known_words import Lexicon
from fsmt.corrections.labels import Labels
from fsmt.corrections.plurals import in_singular
from fsmt.corrections.proper_names import NameTable, ProperNames
from fsmt.corrections.rule_file import WrittenRule, read_rules
from fsmt.corrections.target_terms import NOMINAL, Comparison, TargetTerm, TargetTerms, fixed_term
from fsmt.corrections.terms import Occurrence, TermFinder, collapse, fits_category, without_overlaps
from fsmt.corrections.unknown import UnknownWords
from fsmt.corrections.user_rules import UserRules, check_labels
from fsmt.files.text_files import StrPath
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.tables import table_file
from fsmt.rules.links import Link
from fsmt.rules.matching import Matcher
from fsmt.rules.table import RuleSource, RuleTable
from fsmt.structures.fstructure import COMPOUND, PREDLINK, FStructure, Node
from fsmt.structures.tree import Token, Tree
from fsmt.transfer.forced import Forced, Wording, make_rule
from fsmt.transfer.inventory import read_inventory

_CACHED_TERMS = 10_000
_LEAST_EVIDENCE = 2  # of a translation, for the model to know its number
_LEAST_PLURAL_EVIDENCE = 10


@dataclass(frozen=True)
class Corrections:
    """A user's glossary terms and rules. They are held here, so workers need not see the files."""

    terms: list[Term] = field(default_factory=list)
    rules: list[WrittenRule] = field(default_factory=list)

    @classmethod
    def read(
        cls,
        model: ModelFolder,
        glossary: StrPath | None,
        rules: StrPath | None,
        encoding: str | None = None,
    ) -> Self:
        return cls(
            [] if glossary is None else _read_terms(model, glossary, encoding),
            [] if rules is None else read_rules(rules, encoding),
        )

    def forced_rules(self) -> list[WrittenRule]:
        return [rule for rule in self.rules if not rule.forbids]

    def matcher(self, source: RuleSource) -> Matcher:
        """A matcher of the learned rules that are not forbidden."""
        forbidding = [rule for rule in self.rules if rule.forbids]
        return Matcher(source, Prohibitions(forbidding).allows if forbidding else None)

    def target_words(self) -> set[str]:
        phrases = [term.target for term in self.terms]
        phrases += [node.pred for rule in self.rules for node in rule.target]
        return {word for phrase in phrases for word in phrase.split()}


def _read_terms(model: ModelFolder, path: StrPath, encoding: str | None) -> list[Term]:
    pair = (model.manifest.source, model.manifest.target)
    table = RuleTable(model.file("rules")) if model.has("rules") else None

    def is_source_word(word: str) -> bool:
        return table is not None and bool(table.lookup(word)[0])

    terms = read_glossary(path, pair, encoding, is_source_word=is_source_word)
    return in_singular(terms, pair, is_source_word)


def read_titles(model: ModelFolder) -> list[Term]:
    """The titles, offices and greetings of the model's pair of languages."""
    pair = (model.manifest.source, model.manifest.target)
    path = table_file(model, "titles")
    return read_glossary(path, pair) if path and model.manifest.uses("entities") else []


@dataclass(frozen=True)
class Corrected:
    """The decoder's input. `positions` holds the source words of the nodes that have several."""

    structure: FStructure
    forced: list[Forced]
    positions: dict[int, list[int]]


class Corrector:
    """Prepares a source f-structure for the decoder, forcing terms, rules and names."""

    def __init__(
        self,
        model: ModelFolder,
        source: Language,
        matcher: Matcher,
        corrections: Corrections,
        target: Language | None = None,
        translated: Collection[str] = (),
    ) -> None:
        """`target` is another corrector's, whose analyser need not be loaded again.

        A table gives the translation of the `translated` words, so they are not unknown.
        """
        self._shared_target = target
        self._model = model
        self._source = source
        self._minds_names = model.manifest.uses("entities")
        self._resolves_unknown = model.manifest.uses("unknown_words")
        self.lexicon = Lexicon(matcher, source.grammar)
        self._rules = UserRules(corrections.forced_rules(), self.lexicon)
        if corrections.rules:
            self._check_labels(corrections.rules)
        self._terms: dict[str, list[Term]] = {}
        for term in corrections.terms:
            self._terms.setdefault(term.source, []).append(term)
        # A rule for a quoted phrase needs the phrase to be one node, as a term's words become.
        phrases = [
            Term(root.pred, rule.target[0].pred, root.cat, f"{rule.path}, line {rule.line}")
            for rule in corrections.forced_rules()
            if " " in (root := rule.source[0]).pred and len(rule.source) == 1
        ]
        terms = corrections.terms + phrases
        self._finder = self._term_finder(terms) if terms else None
        self._target_term = lru_cache(_CACHED_TERMS)(self._build_target)
        given = self._rules.preds | self._terms.keys() | set(translated)
        self._unknown_words = UnknownWords(matcher, source.grammar, given)
        self._names = names.TitledNames(
            matcher, source.grammar, read_titles(model), lambda: self.target.grammar.titles
        )
        self._labels = Labels(model)
        path = table_file(model, "names") if self._minds_names else None
        self._proper_names = ProperNames(NameTable(path, source.code), matcher) if path else None

    def established(self, structure: FStructure, index: int) -> list[str]:
        """The permitted translations of a name, or none if any will do."""
        return self._proper_names.established(structure, index) if self._proper_names else []

    def reparse_names(self, tree: Tree) -> Tree | None:
        """The tree parsed again, if the tagger took the name after a title for a common word."""
        if not self._minds_names or self._source.analyser_file is None:
            return None
        spans = self._names.mistaken(tree)
        if not spans:
            return None
        hidden = {at: span.start for span in spans for at in span[1:]}
        kept = [at for at in range(len(tree.tokens)) if at not in hidden]
        name, titled = self._source.tokeniser_rules.name, set(hidden.values())
        tokens = list(tree.tokens)
        owners = {span.start: span[-1] for span in spans if names.is_possessor(tokens, span[-1])}
        forms = [
            name + "s" * (at in owners) if at in titled or token.upos == "SYM" else token.form
            for at, token in enumerate(tokens)
        ]
        for at, new in zip(kept, _analyse(self._source, [forms[at] for at in kept]), strict=True):
            old = tokens[at]
            if at not in titled and old.upos not in ("SYM", "NUM"):
                old = replace(new, space_after=old.space_after)
            elif at in titled:
                old = replace(old, feats={"Case": "Gen"} if at in owners else {})
            head = kept[new.head] if new.head >= 0 else -1
            tokens[at] = replace(old, head=head, deprel=new.deprel)
        for at, title in hidden.items():
            old = tokens[at]
            lemma = old.form[:-1] if at in owners.values() else old.form
            tokens[at] = Token(old.form, lemma, "PROPN", "_", {}, title, "flat", old.space_after)
        return Tree(tokens, tree.multiwords)

    def reparse(self, tree: Tree, structure: FStructure) -> Tree | None:
        """The tree parsed again, if the tagger took a glossary's noun for a verb or the like."""
        found = without_overlaps(self._finder.find(structure)) if self._finder else []
        nouns = {
            each.positions[0]: each.term.source
            for each in found
            if len(each.positions) == 1
            and (each.term.cat in NOMINAL or (not each.term.cat and each.term.source.istitle()))
            and structure.nodes[each.nodes[0]].cat in ("VERB", "AUX")
        }
        if not nouns or self._source.analyser_file is None:
            return None
        name = self._source.tokeniser_rules.name
        forms = [
            name if at in nouns or token.upos == "SYM" else token.form
            for at, token in enumerate(tree.tokens)
        ]
        tokens = []
        for at, (old, new) in enumerate(
            zip(tree.tokens, _analyse(self._source, forms), strict=True)
        ):
            if at in nouns:
                number = "Sing" if old.form.casefold() == nouns[at].casefold() else "Plur"
                old = replace(old, lemma=nouns[at], upos="NOUN", feats={"Number": number})
            elif old.upos not in ("SYM", "NUM"):
                old = replace(new, space_after=old.space_after)
            tokens.append(replace(old, head=new.head, deprel=new.deprel))
        return Tree(tokens, tree.multiwords)

    def correct(self, structure: FStructure) -> Corrected:
        occurrences = self._occurrences(structure)
        # A node keeps its predicate and position however the structure is rebuilt.
        found = {
            (each.term.source, structure.nodes[each.nodes[0]].position): each
            for each in occurrences
        }
        unchanged = (
            {(node.pred, node.position) for node in structure.nodes} if self._terms else set()
        )
        if occurrences:
            structure = collapse(structure, occurrences)
        if self._resolves_unknown:
            structure = self._unknown_words.resolve(structure, {pred for pred, _ in found})
        if not (occurrences or self._terms or self._rules.preds):
            return Corrected(structure, [], {})

        forced = [
            self._keep_number(self._split_phrase(each), structure)
            for each in self._rules.force(structure)
        ]
        taken = {index for each in forced for index in each.nodes}
        positions = {}
        for index, node in enumerate(structure.nodes):
            term = None
            if occurrence := found.get((node.pred, node.position)):
                term, positions[index] = occurrence.term, occurrence.positions
            elif (node.pred, node.position) not in unchanged:  # A part of a compound, perhaps.
                entries = self._terms.get(node.pred, [])
                term = next((each for each in entries if fits_category(each, node.cat)), None)
            if term is not None and index not in taken:
                forced.append(self._force(term, structure, index))
        return Corrected(structure, forced, positions)

    def _occurrences(self, structure: FStructure) -> list[Occurrence]:
        """A term of several words comes before a name, and a name before a term of one."""
        terms = self._finder.find(structure) if self._finder else []
        titled = (
            []
            if not self._minds_names
            else [*self._names.find(structure), *names.find_literals(structure)]
        )
        proper = list(self._proper_names.find(structure)) if self._proper_names else []
        proper = [*self._labels.find(structure), *proper]
        if not (terms or titled or proper):
            return []
        given = {index for each in terms for index in each.nodes if each.term.cat == "PROPN"}
        given |= {index for each in self._rules.force(structure) for index in each.nodes}
        given |= {
            each.nodes[0] for each in terms if each.term.source in self._source.grammar.titles
        }
        titled = [each for each in titled if given.isdisjoint(each.nodes)]
        phrases = [each for each in terms if len(each.nodes) > 1]
        proper = [each for each in proper if given.isdisjoint(each.nodes)]
        # A term outranks a name of one word, which may be a common noun that was mistagged.
        long = [each for each in proper if len(each.nodes) > 1]
        return without_overlaps([*phrases, *titled, *long, *terms, *proper])

    def _force(self, term: Term, structure: FStructure, index: int) -> Forced:
        node = structure.nodes[index]
        if term.origin == names.ORIGIN:
            name = fixed_term(term.target, term.cat)
            features = {0: {"NUM": "sing"}} if term.cat == "PROPN" else {}
            if features and node.features.get("NUM") == "plur" and term.target.endswith("s"):
                features = {0: {"NUM": "plur"}}
            if (
                features
                and node.features.get("CASE") == "gen"
                and self.target.grammar.concord.cases
            ):
                before = name.wordings[0].before  # The generator must add the genitive's ending.
                name = replace(name, wordings={0: Wording(before)})
            rule = make_rule(node.pred, name.nodes)
            return Forced(rule, [index], "name", "", [], features, name.wordings)
        target = self._target_term(term.target, _category(term, node))
        rule = make_rule(node.pred, target.nodes)
        forced = Forced(rule, [index], "glossary", term.origin, wordings=target.wordings)
        usual = self.lexicon.usual_category(node.pred)
        forced = replace(forced, misleads=usual == "ADJ" and target.nodes[0].cat in NOMINAL)
        if (degree := node.features.get("DEGREE")) in ("cmp", "sup"):
            return self._compare(forced, term, degree)
        if target.is_plural:
            return replace(forced, features={0: {"NUM": "plur"}})
        if target.nodes[0].cat == "PROPN" and structure.word(index) in term.source.split():
            return replace(forced, features={0: {"NUM": "sing"}})
        return self._keep_number(forced, structure)

    def _split_phrase(self, forced: Forced) -> Forced:
        """A rule's whole target, such as "ring up"/VERB, is inflected as a term is."""
        root, *others = forced.rule.nodes
        if others or " " not in root.pred:
            return forced
        target = self._target_term(root.pred, root.cat)
        rule = make_rule(forced.rule.key, target.nodes, forced.rule.frame)
        return replace(forced, rule=rule, wordings=target.wordings)

    def _compare(self, forced: Forced, term: Term, degree: str) -> Forced:
        word = self._comparison.word(term.target, degree)
        if not word:
            return replace(forced, features={0: {"DEGREE": degree}})
        wordings = fixed_term(f"{word} {term.target}", "ADJ").wordings
        return replace(forced, features={0: {"DEGREE": ""}}, wordings=wordings)

    @cached_property
    def _comparison(self) -> Comparison:
        return Comparison(table_file(self._model, "comparison"))

    def _keep_number(self, forced: Forced, structure: FStructure) -> Forced:
        """The language model would choose the number that it has seen a rare word in."""
        node, target = structure.nodes[forced.nodes[0]], forced.rule.nodes[0]
        number = node.features.get("NUM")
        if not (number and target.cat in NOMINAL and node.cat in NOMINAL):
            return forced
        evidence = _LEAST_PLURAL_EVIDENCE if number == "plur" else _LEAST_EVIDENCE
        if target.pred in self.lexicon.translations(node.pred, evidence)[:2]:
            return forced
        values = forced.features.get(0, {}) | {"NUM": number}
        return replace(forced, features=forced.features | {0: values})

    def _term_finder(self, terms: list[Term]) -> TermFinder:
        tokeniser = Tokeniser(self._source.tokeniser_rules)

        def split(text: str) -> list[str]:
            tokens = [token for sentence in tokeniser.sentences(text) for token in sentence]
            return [word for token in tokens for word in token.words]

        @lru_cache(_CACHED_TERMS)
        def is_reflexive(word: str) -> bool:
            return "Reflex" in _analyse(self._source, [word])[0].feats

        return TermFinder(terms, self.lexicon, split, is_reflexive)

    @cached_property
    def target(self) -> Language:
        """The model's target language, with the shipped analyser if the model has none."""
        if self._shared_target is not None:
            return self._shared_target
        own = Language.of_model(self._model, "target")
        return own if own.analyser_file else Language.find(own.code, grammar=own.grammar_file)

    def _build_target(self, text: str, cat: str) -> TargetTerm:
        target = self.target
        terms = TargetTerms(target.grammar, lambda words: _analyse(target, words), target.code)
        return terms.build(text, cat)

    def _check_labels(self, rules: list[WrittenRule]) -> None:
        inventory = read_inventory(self._model.file("inventory"))
        functions = {PREDLINK, COMPOUND, "TITLE"}
        for language in (self._source, self.target):
            functions.update(language.grammar.functions.values())
        for name, labels in inventory.links.items():
            links = [Link(label) for label in labels if not Link(label).deletes]
            functions.update([name.split()[0]], *([k.function, k.inner_function] for k in links))
        cats = {*CATEGORIES, "SYM", "PUNCT", *(name.split()[0] for name in inventory.bundles)}
        check_labels(rules, functions, cats)


def _category(term: Term, node: Node) -> str:
    """The glossary's, or else that of the source word."""
    if term.cat not in ("", "X"):
        return term.cat
    if node.cat == "ADP" and " " in term.source and not node.children:
        return "ADV"  # "zum Beispiel"
    if node.cat in ("PROPN", "X") and term.target.islower():
        return "NOUN"
    return "VERB" if node.cat == "AUX" and " " in term.target else node.cat


def _analyse(language: Language, words: list[str]) -> list[Token]:
    if language.analyser_file is None:
        return [Token(word, word) for word in words]
    return language.analyser.analyse_words(words).tokens
