"""Names of people, places and products. They keep their spelling unless a translation is usual."""

from collections.abc import Iterator
from pathlib import Path

from fsmt.corrections.glossary_file import Term
from fsmt.corrections.names import ORIGIN
from fsmt.corrections.terms import Occurrence, highest_first, nodes_by_position
from fsmt.files.versioned import read_toml, reporting_damage, strings
from fsmt.rules.links import is_literal
from fsmt.rules.matching import Matcher
from fsmt.rules.rule import Rule, extend_key
from fsmt.structures.fstructure import MOD, OBJ, SPEC, FStructure
from fsmt.transfer.constraints import is_usual

FORMAT_VERSION = 1

_JOINING = ("NAME", MOD, "APP")  # the functions that hold the words of a name together
_DETERMINING = (SPEC, "POSS", "NUMBER")
_LONGEST_ACRONYM = 6


class NameTable:
    """A pair's `names.toml`, read in one direction."""

    def __init__(self, path: Path, source: str) -> None:
        tables = read_toml(path, "name table", FORMAT_VERSION)
        with reporting_damage("name table", path):
            own = tables.get(source, {})
            self.given: set[str] = set(tables["given"].split())
            self.surnames: set[str] = set(own.get("surnames", "").split())
            self.places: set[str] = set(own.get("places", "").split())
            self.place_prepositions: set[str] = set(own.get("place_prepositions", "").split())
            self.street_endings: list[str] = own.get("street_endings", "").split()
            side = strings(tables["languages"]).index(source)
            self.established: dict[str, str] = {}
            for entry in tables["established"].split(","):
                names = [" ".join(name.split()) for name in entry.split("=")]
                if len(names) != 2 or not all(names):
                    raise ValueError(f"{entry.strip()!r} is no pair of names")
                self.established.setdefault(names[side], names[1 - side])


class ProperNames:
    """Tells the names to copy from those with an established translation."""

    def __init__(self, table: NameTable, matcher: Matcher) -> None:
        self._table = table
        self._matcher = matcher

    def find(self, structure: FStructure) -> Iterator[Occurrence]:
        """The names that are written as they stand, or as the table has them."""
        words, node_at = structure.words, nodes_by_position(structure)
        at = 0
        while at < len(words):
            stop = at + 1
            if at in node_at and not words[at].islower() and self._opens(structure, node_at, at):
                while stop in node_at and self._continues(structure, node_at, at, stop):
                    stop += 1
                nodes = [node_at[place] for place in range(at, stop)]
                name = " ".join([*words[at : stop - 1], self._spelling(structure, nodes[-1])])
                if target := self._fixed_target(structure, nodes, name):
                    term = Term(name, target, "PROPN", ORIGIN)
                    yield Occurrence(term, highest_first(structure, nodes), list(range(at, stop)))
                else:
                    stop = at + 1  # "President Biden"
            at = stop

    def established(self, structure: FStructure, index: int) -> list[str]:
        """The permitted translations of a name that `find` left. The corpus outranks the table."""
        node = structure.nodes[index]
        rules = self._usual_rules(node.pred, self._may_be_common(structure, index))
        found = [rule.nodes[0].pred for rule in rules]
        listed = self._table.established.get(node.pred)
        return [listed, *found] if listed and not found else found

    def _opens(self, structure: FStructure, node_at: dict[int, int], at: int) -> bool:
        index, table = node_at[at], self._table
        node, word = structure.nodes[index], structure.words[at]
        if not word[0].isalpha() or is_literal(node):
            return False
        if node.cat == "PROPN" or self._is_coined(word) or self._is_street(word):
            return True
        if node.cat == "PRON":  # "the WHO"
            return len(word) > 1 and word.isupper() and self._is_determined(structure, index)
        if node.cat not in ("NOUN", "X", "ADJ") or self._is_determined(structure, index):
            return False
        if word in table.places:
            is_bare = all(child.function != "ATTRIBUTE" for child in node.children)
            return (
                is_bare and at > 0 and structure.words[at - 1].lower() in table.place_prepositions
            )
        if word in table.established and node.cat != "ADJ":
            return True
        return word in table.given or (word.removesuffix("s") in table.given and node.cat != "ADJ")

    def _continues(
        self, structure: FStructure, node_at: dict[int, int], start: int, at: int
    ) -> bool:
        index, words = node_at[at], structure.words
        node = structure.nodes[index]
        if not words[at][0].isupper() or is_literal(node):
            return False
        run = [node_at[place] for place in range(start, at)]
        is_joined = (structure.mothers[index] in run and node.function in _JOINING) or any(
            structure.mothers[each] == index and structure.nodes[each].function in _JOINING
            for each in run
        )
        if words[at - 1] in self._table.given:
            return is_joined or words[at] in self._table.surnames
        is_possessor = self._spelling(structure, run[-1]) != words[at - 1]
        return is_joined and node.cat == "PROPN" and not is_possessor

    def _fixed_target(self, structure: FStructure, nodes: list[int], name: str) -> str:
        """What to write for a name, or "" to leave it to the rules."""
        first = structure.nodes[nodes[0]]
        word = name.split()[0]
        if word in self._table.given or self._is_street(word):
            return name
        may_be_common = self._may_be_common(structure, nodes[0])
        if len(nodes) > 1:
            if self._is_learned(structure, sorted(nodes)):
                return ""
            rules = self._usual_rules(first.pred, False)
            is_translated = bool(rules) and rules[0].nodes[0].pred != first.pred
            return self._table.established.get(name, "" if is_translated else name)
        if first.cat != "PROPN":  # The tagger took it for a common word.
            if word.isupper() and self._usual_rules(word, True):
                return ""
            return self._table.established.get(name, name)
        if self._is_coined(word) and not word.isupper():
            return self._table.established.get(name, name)
        if first.pred in self._table.established or self._usual_rules(first.pred, may_be_common):
            return ""
        if name in self._table.established:
            return self._table.established[name]
        # With an article, or alone as a label, a word is more likely a noun that was mistagged.
        is_label = len(structure.nodes) == 1 and bool(self._matcher.core(first.pred).rules)
        return "" if (may_be_common or is_label) and not word.isupper() else name

    def _usual_rules(self, pred: str, may_be_common: bool) -> list[Rule]:
        """Corpora call Thomas "Tom", so no given name is ever a translation."""
        may_be_common = may_be_common or pred.isupper()
        return [
            rule
            for rule in self._matcher.core(pred).rules
            if is_usual(rule)
            and not rule.variables
            and (may_be_common or not rule.nodes[0].pred.islower())
            and rule.nodes[0].pred not in self._table.given
            and not (pred.isupper() and rule.nodes[0].pred == pred.lower())  # "WHO" is no "who"
        ]

    def _is_learned(self, structure: FStructure, nodes: list[int]) -> bool:
        """Whether a usual rule translates all these nodes together."""
        key = structure.nodes[nodes[0]].pred
        for index in nodes[1:]:
            node, mother = structure.nodes[index], structure.mothers[index]
            if mother not in nodes:
                return False
            key = extend_key(key, nodes.index(mother), node.function, node.pred)
        return any(map(is_usual, self._matcher.core(key).rules))

    def _is_street(self, word: str) -> bool:
        """As "Alexanderplatz" is: a name, and then a word such as "platz"."""
        for ending in self._table.street_endings:
            if word.endswith(ending):
                return word.removesuffix(ending) in self._table.given
        return False

    def _is_coined(self, word: str) -> bool:
        """Whether its capitals show a product or an acronym: "iPhone", "WHO", but not "BITTE"."""
        if word[1:] == word[1:].lower() or not word.isalnum():
            return False
        if not word.isupper():
            return True
        plain = (word.lower(), word.capitalize())
        is_word = any(is_usual(rule) for each in plain for rule in self._matcher.core(each).rules)
        return len(word) <= _LONGEST_ACRONYM and not is_word

    def _spelling(self, structure: FStructure, index: int) -> str:
        """The word without the "s" of a genitive."""
        node, word, given = structure.nodes[index], structure.word(index), self._table.given
        if word in given or not word.endswith("s"):
            return word
        is_genitive = node.features.get("CASE") == "gen" and node.pred == word[:-1]
        # Many names end in "s", so the tagger is trusted only before a noun or with a known stem.
        is_sure = _precedes_its_noun(structure, index) or self._matcher.core(word[:-1]).rules
        return word[:-1] if (is_genitive and is_sure) or word[:-1] in given else word

    def _may_be_common(self, structure: FStructure, index: int) -> bool:
        """With an article, or as a known noun that is a bare object, as in "spielt Klavier"."""
        node, mother = structure.nodes[index], structure.nodes[structure.mothers[index]]
        is_object = node.function == OBJ and mother.cat == "VERB"
        is_noun = node.pred not in self._table.surnames and self._usual_rules(node.pred, True)
        return self._is_determined(structure, index) or (is_object and bool(is_noun))

    def _is_determined(self, structure: FStructure, index: int) -> bool:
        return any(child.function in _DETERMINING for child in structure.nodes[index].children)


def _precedes_its_noun(structure: FStructure, index: int) -> bool:
    position = structure.nodes[index].position
    while index and structure.nodes[index].cat != "NOUN":
        index = structure.mothers[index]
    return structure.nodes[index].cat == "NOUN" and structure.nodes[index].position > position
