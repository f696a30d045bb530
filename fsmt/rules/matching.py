"""Finding the rules that match at a node of the input.

They are looked up by *core*: a rule's source side without its variables.
"""

from collections.abc import Callable
from typing import Final

from fsmt.caches import capacity
from fsmt.learning.scoring import Candidates
from fsmt.rules.links import carries_marks, is_literal
from fsmt.rules.rule import Rule, extend_key
from fsmt.rules.table import RuleSource
from fsmt.structures.fstructure import FStructure

# The cache is counted in keys, of about 100 bytes. A rule that has been scored takes far more.
_CACHED_KEYS: Final = 1_000_000
_KEYS_PER_RULE: Final = 14
# An input that was seen whole matches exponentially many rules. The smallest are kept.
_MAX_MATCHES: Final = 300


class Core:
    """A source side with its rules. `grows` says whether a larger core begins like this one."""

    def __init__(self, key: str, rules: list[Rule], grows: bool) -> None:
        self.key = key
        self.rules = rules
        self.grows = grows
        self.candidates: Candidates | None = None  # filled in by the choice model


_NO_CORE: Final = Core("", [], False)


class Match:
    """A core, the input nodes that it covers, and the dependents that it leaves open."""

    def __init__(self, core: Core, nodes: list[int], structure: FStructure) -> None:
        self.core = core
        self.nodes = nodes
        self.open = [
            daughter for node in nodes for daughter in structure.daughters[node]
            if daughter not in nodes
        ]  # fmt: skip


class Matcher:
    """Matches the input against the rules' source sides, growing each a node at a time."""

    def __init__(self, source: RuleSource, allows: Callable[[Rule], bool] | None = None) -> None:
        """If `allows` is given, the rules that it refuses are left out."""
        self.source = source
        self._allows = allows
        self._cores: dict[str, Core] = {}
        self._older: dict[str, Core] = {}
        self._size = 0

    def trim(self) -> None:
        """If the cache is full, drop the cores that have not been used since it was last full."""
        if self._size > capacity(_CACHED_KEYS):
            self._older, self._cores, self._size = self._cores, {}, 0

    def core(self, key: str) -> Core:
        core = self._cores.get(key)
        if core is None:
            core = self._cores[key] = self._older.get(key) or self._read(key)
            self._size += 1 + _KEYS_PER_RULE * len(core.rules)
        return core

    def _read(self, key: str) -> Core:
        texts, grows = self.source.lookup(key)
        rules = [Rule(key, text) for text in texts]
        if self._allows is not None:
            rules = [rule for rule in rules if self._allows(rule)]
        return Core(key, rules, grows) if rules or grows else _NO_CORE

    def matches(self, structure: FStructure, root: int, limit: int) -> list[Match]:
        """The cores of at most `limit` nodes that are rooted here, smallest first."""
        found: list[Match] = []
        if is_literal(structure.nodes[root]):
            return found
        queue = [(self.core(structure.nodes[root].pred), [root])]
        done = 0
        while done < len(queue) and done < _MAX_MATCHES:
            core, nodes = queue[done]
            done += 1
            if core.rules:
                found.append(Match(core, nodes, structure))
            if not core.grows or len(nodes) >= limit:
                continue
            # Nodes are added in preorder, so each set of nodes is reached once.
            for place, mother in enumerate(nodes):
                for daughter in structure.daughters[mother]:
                    node = structure.nodes[daughter]
                    if daughter > nodes[-1] and not carries_marks(node) and not is_literal(node):
                        larger = self.core(extend_key(core.key, place, node.function, node.pred))
                        if larger is not _NO_CORE:
                            queue.append((larger, [*nodes, daughter]))
        return found


def bind_variables(rule: Rule, match: Match, structure: FStructure) -> list[int] | None:
    """The open dependent that fills each variable of the rule, or None if one stays empty."""
    bound: list[int] = []
    for variable in rule.variables:
        for daughter in structure.daughters[match.nodes[variable.source]]:
            fits = structure.nodes[daughter].function == variable.source_function
            if fits and daughter in match.open and daughter not in bound:
                bound.append(daughter)
                break
        else:
            return None
    return bound
