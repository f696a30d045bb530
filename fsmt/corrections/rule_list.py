"""Reading the list of rules that `fsmt train --rules` builds a model's table from."""

from collections.abc import Collection
from pathlib import Path

from fsmt.corrections.rule_file import WrittenNode, split_rule
from fsmt.errors import FsmtError
from fsmt.files.text_files import read_lines
from fsmt.rules.listing import STATISTICS, ListedRule
from fsmt.rules.rule import extend_key
from fsmt.text.normalise import normalise

_MAX_COUNT = 10**12
_LEAST_PROBABILITY = 1e-300


class RuleList:
    """The rules of a file. `labels` gives the first line of each function and category in it."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.rules: list[ListedRule] = []
        self.labels: dict[tuple[str, str], int] = {}
        for number, line in enumerate(read_lines(path, encoding), 1):
            text = normalise(line)
            if text and not text.startswith("#"):
                try:
                    self._add(text, number)
                except FsmtError as error:
                    raise error.at(path, number) from None
        if not self.rules:
            raise FsmtError("the file has no rules; `fsmt extract-rules` lists them", path)

    def check_labels(self, functions: Collection[str], cats: Collection[str]) -> None:
        """A misspelt label would make a rule that never applies, or cannot be generated."""
        for (kind, label), line in self.labels.items():
            known = functions if kind == "function" else cats
            if label not in known:
                cause = f"no {kind} {label!r}; choose from {', '.join(sorted(known))}"
                raise FsmtError(cause, self.path, line)

    def _add(self, text: str, line: int) -> None:
        source, target, rest = split_rule(text)
        if not target[0].cat:
            raise FsmtError(f"{target[0].pred!r} needs a category, as in {target[0].pred}/NOUN")
        for node in source:
            if node.cat:
                raise FsmtError(f"a source word takes no category here; leave out /{node.cat}")
        for node in source + target:
            for kind, label in (("function", node.function), ("category", node.cat)):
                if label:
                    self.labels.setdefault((kind, label), line)
        self.rules.append(ListedRule(*_compact(source, target), _statistics(rest)))


def _compact(
    source: tuple[WrittenNode, ...], target: tuple[WrittenNode, ...]
) -> tuple[str, str, str]:
    """The key, target and frame of a `Rule`."""
    sources = {old: new for new, old in enumerate(_in_canonical_order(source, 0))}
    kept = (index for index, node in enumerate(target) if not node.is_variable)
    targets = {old: new for new, old in enumerate(kept)}
    key, text = source[0].pred, f"{target[0].cat} {target[0].pred}"
    for node in (source[index] for index in list(sources)[1:]):
        key = extend_key(key, sources[node.mother], node.function, node.pred)
    for node in (target[index] for index in list(targets)[1:]):
        text = extend_key(text, targets[node.mother], node.function, f"{node.cat} {node.pred}")
    sites = {n.pred: f"{targets[n.mother]} {n.function}" for n in target if n.is_variable}
    frame = [f"{sources[n.mother]} {n.function} {sites[n.pred]}" for n in source if n.is_variable]
    return key, text, "\t".join(sorted(frame))


def _in_canonical_order(side: tuple[WrittenNode, ...], root: int) -> list[int]:
    """The predicates from `root` down, with sisters in the order that an f-structure has them."""
    below = [at for at, node in enumerate(side) if node.mother == root and not node.is_variable]
    below.sort(key=lambda at: (side[at].function, side[at].pred))
    return [root, *(index for at in below for index in _in_canonical_order(side, at))]


def _statistics(fields: list[str]) -> tuple[float, ...]:
    """Those that are left out are 1."""
    given: dict[str, float] = {}
    for field in fields:
        name, _, written = field.partition("=")
        if name not in STATISTICS or name in given:
            expected = ", ".join(each + "=" for each in STATISTICS)
            raise FsmtError(f"{field!r} follows the rule; only {expected} may, each once")
        try:
            value = given[name] = float(written)
        except ValueError:
            raise FsmtError(f"{name} is {written!r}, which is not a number") from None
        if name == "count" and not (1 <= value <= _MAX_COUNT and value.is_integer()):
            raise FsmtError(f"count is {written}; give a whole number of at least 1")
        if name != "count" and not _LEAST_PROBABILITY <= value <= 1:
            raise FsmtError(f"{name} is {written}; give a probability above 0 and at most 1")
    return tuple(given.get(name, 1.0) for name in STATISTICS)
