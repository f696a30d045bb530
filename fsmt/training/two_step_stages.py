"""The stages that train a two-step model: a treelet model into lemmas, and a model of forms."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from fsmt.learning.training import Schedule, train_network
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.parallel import Executor
from fsmt.progress import progress
from fsmt.structures.conllu import parse_features, read_conllu_lines
from fsmt.training.corpus import TextFile, parse
from fsmt.training.models import ParallelText
from fsmt.training.stages import Stages
from fsmt.training.treelet_stages import decoder_files, read_words, surface_model, write_words
from fsmt.twostep.collecting import collect_entries
from fsmt.twostep.examples import FormExamples
from fsmt.twostep.forms import FormTable, write_forms
from fsmt.twostep.lemmas import Word, enriched_lemma, target_words

FORM_SCHEDULE = Schedule(width=64, epochs=5, rate=0.2, max_features=60_000)

_LEMMAS, _FORMS, _COUNTS = "lemmas", "forms", "counts"


def two_step_files(
    stages: Stages, text: ParallelText, usable: set[int], training: Training, jobs: Executor
) -> dict[str, Path]:
    """Run the stages of the two-step engine, and return the model's files by role.

    The monolingual target texts go into the language model of step 1, and into all of step 2.
    """
    source_language, language = text.source_language, text.target_language
    files = source_language.files("source")
    is_spelt = not text.target.is_tokenised
    if is_spelt:
        files["target_grammar"] = language.grammar_file
    texts = [
        _lemmatise(stages, parse(stages, each, language, jobs), language, is_spelt)
        for each in (text.target, *text.monolingual)
    ]
    trees = parse(stages, text.source, source_language, jobs)
    lemmas = [each / _LEMMAS for each in texts]
    files |= decoder_files(stages, trees, lemmas, usable, replace(training, preset="default"), jobs)
    files["form_lm"] = surface_model(stages, [each / _FORMS for each in texts], training.lm_order)
    files["forms"] = _form_table(stages, texts, language, is_spelt)
    files["form_choices"] = _form_choices(stages, texts, files["forms"], training.seed)
    return files


def _lemmatise(stages: Stages, trees: TextFile, language: Language, is_spelt: bool) -> Path:
    """A folder with each line's enriched lemmas, its forms, and the count of each word."""

    def build(folder: Path) -> None:
        parsed = progress(read_conllu_lines(trees.path, trees.encoding), "lemmatising")
        lines = target_words(parsed, language.grammar.spelling if is_spelt else None)
        counts = Counter(word for line in lines for word in line)
        lemmas = {w: enriched_lemma(w.lemma, w.upos, parse_features(w.features)) for w in counts}
        write_words(folder / _LEMMAS, ([lemmas[word] for word in line] for line in lines))
        write_words(folder / _FORMS, ([word.form for word in line] for line in lines))
        write_words(folder / _COUNTS, ([*word, str(count)] for word, count in counts.items()))

    inputs = [trees.path, language.grammar_file]
    return stages.run("enriched lemmas", inputs, [trees.encoding, is_spelt], build)


def _form_table(stages: Stages, texts: list[Path], language: Language, is_spelt: bool) -> Path:
    inflector = language.morphology_file

    def build(folder: Path) -> None:
        counts: Counter[Word] = Counter()
        for text in texts:
            for *word, count in read_words(text / _COUNTS):
                counts[Word(*word)] += int(count)
        entries = collect_entries(
            counts, language.morphology, language.grammar.spelling if is_spelt else None
        )
        write_forms(folder / "forms.tsv", progress(entries, "listing forms"))

    inputs = [*texts, language.grammar_file, *([inflector] if inflector else [])]
    return stages.run("table of forms", inputs, is_spelt, build) / "forms.tsv"


def _form_choices(stages: Stages, texts: list[Path], table: Path, seed: int) -> Path:
    def build(folder: Path) -> None:
        choices = FormExamples(FormTable(table))
        for text in texts:
            lines = zip(read_words(text / _LEMMAS), read_words(text / _FORMS), strict=True)
            for lemmas, forms in progress(lines, "forms in context"):
                choices.add(lemmas, forms)
        train_network(choices.examples, folder / "forms.net", FORM_SCHEDULE, seed)

    return stages.run("form choices", [*texts, table], seed, build) / "forms.net"
