"""Results of stages that the user gives to training: links, rules and language models."""

import logging
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from fsmt.alignment.links import read_links
from fsmt.corrections.entries import CATEGORIES
from fsmt.corrections.rule_list import RuleList
from fsmt.errors import FsmtError
from fsmt.models.languages import Language
from fsmt.ngram.arpa_import import import_arpa
from fsmt.ngram.model import LanguageModel
from fsmt.rules.corpus_file import read_corpus
from fsmt.rules.listing import ListedTable
from fsmt.rules.table import RuleTable, write_table
from fsmt.training.bitext import AlignedBitext
from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages
from fsmt.training.target_text import TargetText

logger = logging.getLogger(__name__)

_SENTENCES_CHECKED = 1000
_MOST_UNKNOWN = 0.2  # the share of the corpus's words that a fitting language model may lack


@dataclass(frozen=True)
class GivenFiles:
    """The files of `fsmt train --links, --rules, --lm, --deep-lm`. Each replaces its stage."""

    links: Path | None = None
    rules: Path | None = None
    lm: Path | None = None
    deep_lm: Path | None = None
    encoding: str | None = None  # of the rules, if they are not UTF-8

    def options(self) -> list[str]:
        """The options that were given."""
        named = [name for name, value in asdict(self).items() if isinstance(value, Path)]
        return ["--" + name.replace("_", "-") for name in named]

    def check(self, stages: Stages, source: TextFile) -> None:
        """Name any bad line that shows before the corpus is analysed."""
        if self.links is not None:
            found, wanted = len(read_links(self.links)), sum(1 for _ in source.lines())
            if found != wanted:
                cause = f"has {found} lines but the corpus has {wanted}, with any word list"
                raise FsmtError(f"{cause}; give a line of links for each", self.links)
        _ = self._rule_list
        self._imported_models(stages)

    def check_against(self, corpus: AlignedBitext, languages: tuple[Language, Language]) -> None:
        """Name any link to a node that is not there, and any unknown label in a rule."""
        if self.links is None and self._rule_list is None:
            return
        functions = {name for each in languages for name in each.grammar.functions.values()}
        cats = set(CATEGORIES)
        for shard in range(corpus.shard_count):
            for source, target, _ in corpus.linked(shard):
                for node in source.structure.nodes + target.structure.nodes:
                    functions.add(node.function)
                    cats.add(node.cat)
        if self._rule_list is not None:
            self._rule_list.check_labels(functions, cats)

    def language_models(self, stages: Stages, text: TargetText) -> dict[str, Path]:
        """The given models by their roles, with a warning if one does not fit the text."""
        models = self._imported_models(stages)
        for role, (given, copy) in models.items():
            lines = islice(text.parts[0].shard(0), _SENTENCES_CHECKED)
            words = [
                word
                for analyses in lines
                for each in analyses
                for word in (each.structure.preds() if role == "deep_lm" else each.tokens)
            ]
            knows = LanguageModel(copy).knows
            unknown = [word for word in words if not knows(word)]
            if len(unknown) > _MOST_UNKNOWN * len(words):
                logger.warning(
                    "%s: the model lacks %.0f%% of the corpus's words, such as %r; "
                    "`fsmt train-lm` shows how they are to be spelt",
                    *(given, 100 * len(unknown) / len(words), unknown[0]),
                )
        return {role: copy for role, (_, copy) in models.items()}

    def with_rules(self, stages: Stages, files: dict[str, Path]) -> dict[str, Path]:
        """A transfer model's files, with the listed rules in place of the extracted ones."""
        listed = self._rule_list
        if listed is None:
            return files
        extracted = files.get("rules") or files["corpus"]

        def build(folder: Path) -> None:
            source = RuleTable(extracted) if "rules" in files else read_corpus(extracted)
            table = ListedTable(listed.rules, source)
            write_table(folder / "rules.table", table.cores(), source.bundles)
            if 2 * table.new > len(listed.rules):
                logger.warning(
                    "%s: %d of its %d rules are not among those that these settings extract. "
                    "To get those, give `fsmt extract-rules` the same options, and --as-trained",
                    *(listed.path, table.new, len(listed.rules)),
                )

        folder = stages.run("given rules", [listed.path, extracted], self.encoding, build)
        kept = {role: path for role, path in files.items() if role != "corpus"}
        return kept | {"rules": folder / "rules.table"}

    @cached_property
    def _rule_list(self) -> RuleList | None:
        return None if self.rules is None else RuleList(self.rules, self.encoding)

    def _imported_models(self, stages: Stages) -> dict[str, tuple[Path, Path]]:
        """Each given model and its checked copy, by its role."""
        given = {"surface_lm": self.lm, "deep_lm": self.deep_lm}
        return {role: (path, _imported(stages, path)) for role, path in given.items() if path}


def _imported(stages: Stages, path: Path) -> Path:
    def build(folder: Path) -> None:
        import_arpa(path, folder / "given.arpa.gz")
        try:
            LanguageModel(folder / "given.arpa.gz")
        except FsmtError as error:
            raise error.at(path) from None

    return stages.run("given LM", [path], None, build) / "given.arpa.gz"
