"""Score how well a model keeps the facts of a sentence.

A TSV file has a header and the columns kind, input, any remark, a pattern that the translation must
match, and one that it must not. A JSON file is the DFKI test suite (Macketanz et al. 2022), whose
items in even places are the development half.
"""

import argparse
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from fsmt.files.text_files import read_document
from fsmt.translation.translator import Translator

_TENSE_CATEGORY = "Verb tense/aspect/mood"


@dataclass(frozen=True)
class Item:
    """`accepted` and `refused` are whole translations, which decide before the patterns do."""

    kind: str
    source: str
    wanted: str
    unwanted: str
    accepted: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    needs_pattern: bool = False  # Without one, an output that is not listed is undecided.

    def passes(self, output: str) -> bool:
        if output.strip() in self.accepted + self.refused:
            return output.strip() in self.accepted
        if self.needs_pattern and not self.wanted:
            return False
        is_unwanted = self.unwanted and re.search(self.unwanted, output)
        return bool(re.search(self.wanted, output)) and not is_unwanted


def read_items(path: Path) -> Iterator[Item]:
    text = read_document(path)
    if ".json" not in path.suffixes:
        for row in text.splitlines()[1:]:
            kind, source, _, wanted, unwanted = [*row.split("\t"), ""][:5]
            yield Item(kind, source, wanted, unwanted)
        return
    suite = json.loads(text)
    for number, item in enumerate(suite["items"] if isinstance(suite, dict) else suite):
        group = "tense" if item["category"] == _TENSE_CATEGORY else "others"
        yield Item(
            f"{group}, {'held-out' if number % 2 else 'development'} half",
            item["source_sentence"],
            item["positive_regex"],
            item["negative_regex"],
            [each.strip() for each in item["positive_tokens"]],
            [each.strip() for each in item["negative_tokens"]],
            needs_pattern=True,
        )


def report(items: list[Item], translator: Translator, lists_failures: bool) -> Iterator[str]:
    results: defaultdict[str, list[bool]] = defaultdict(list)
    for item in items:
        output = translator.translate(item.source)
        results[item.kind].append(item.passes(output))
        if lists_failures and not results[item.kind][-1]:
            yield f"failed\t{item.kind}\t{item.source}\t{output}"
    everything = [passed for own in results.values() for passed in own]
    for kind, own in [*sorted(results.items()), ("all", everything)]:
        yield f"{kind}\t{sum(own)} of {len(own)}\t{100 * sum(own) / max(len(own), 1):.1f}%"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--model", type=Path)
    parser.add_argument("--pair")
    parser.add_argument("--kinds", default="", help="a pattern for the kinds of item to score")
    parser.add_argument("--failures", action="store_true", help="list the items that fail")
    options = parser.parse_args(arguments)
    translator = Translator.load(options.model, pair=options.pair)
    for path in options.files:
        items = [item for item in read_items(path) if re.search(options.kinds, item.kind)]
        print(path.name, *report(items, translator, options.failures), sep="\n")


if __name__ == "__main__":
    main()
