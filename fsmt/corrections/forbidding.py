"""Which learned rules a user's `never` lines forbid."""

from collections.abc import Sequence

from fsmt.corrections.rule_file import WrittenNode, WrittenRule
from fsmt.rules.rule import Rule, split_key

# A node of a learned rule's side: its mother's number, its function, predicate and category.
_Node = tuple[int, str, str, str]


class Prohibitions:
    """A line forbids each rule that holds both its sides, so a larger rule is no way round it."""

    def __init__(self, rules: Sequence[WrittenRule]) -> None:
        self._by_root: dict[str, list[WrittenRule]] = {}
        for rule in rules:
            self._by_root.setdefault(rule.source[0].pred, []).append(rule)

    def allows(self, rule: Rule) -> bool:
        source = [(mother, function, pred, "") for mother, function, pred in split_key(rule.key)]
        for index, (_, _, pred, _) in enumerate(source):
            for written in self._by_root.get(pred, ()):
                target = [(n.mother, n.function, n.pred, n.cat) for n in rule.nodes]
                if _holds(source, index, written.source, 0) and any(
                    _holds(target, root, written.target, 0) for root in range(len(target))
                ):
                    return False
        return True


def _holds(nodes: list[_Node], index: int, written: tuple[WrittenNode, ...], place: int) -> bool:
    """Whether the written node and those below it stand at this node. Variables ask for nothing."""
    wanted, (_, function, pred, cat) = written[place], nodes[index]
    if wanted.pred != pred or wanted.function not in ("", function):
        return False
    daughters = [at for at, node in enumerate(nodes) if node[0] == index]
    return (not cat or wanted.cat in ("", cat)) and all(
        any(_holds(nodes, daughter, written, below) for daughter in daughters)
        for below, node in enumerate(written)
        if node.mother == place and not node.is_variable
    )
