"""`fsmt.train`, which the command `fsmt train` calls too."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fsmt.engines.table import ENGINE_KINDS
from fsmt.errors import UsageError
from fsmt.models.folder import check_writable
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.parallel import Executor
from fsmt.text.languages import parse_pair
from fsmt.training import models
from fsmt.training.given import GivenFiles
from fsmt.training.inputs import AnyPath, Inputs, check_xle_settings, regular_file, several


def train(
    pair: str,
    *,
    out: AnyPath,
    source: AnyPath | None = None,
    target: AnyPath | None = None,
    corpus: AnyPath | None = None,
    dev_source: AnyPath | None = None,
    dev_target: AnyPath | Sequence[AnyPath] | None = None,
    dev: AnyPath | None = None,
    columns: tuple[int, int] | None = None,
    input_format: str = "text",
    encoding: str | None = None,
    monolingual: AnyPath | Sequence[AnyPath] | None = None,
    word_list: AnyPath | None = None,
    add_corpus: Sequence[tuple[AnyPath, float]] | None = None,
    lm_text: AnyPath | Sequence[AnyPath] | None = None,
    links: AnyPath | None = None,
    rules: AnyPath | None = None,
    lm: AnyPath | None = None,
    deep_lm: AnyPath | None = None,
    source_analyser: AnyPath | None = None,
    source_grammar: AnyPath | None = None,
    target_analyser: AnyPath | None = None,
    target_grammar: AnyPath | None = None,
    target_inflector: AnyPath | None = None,
    engine: str = Training.engine,
    preset: str = Training.preset,
    alignment: str = Training.alignment,
    max_rule_size: int | None = Training.max_rule_size,
    max_words: int = Training.max_words,
    lm_order: int = Training.lm_order,
    treelet_words: int = Training.treelet_words,
    treelet_gaps: int = Training.treelet_gaps,
    keep_corpus: bool = Training.keep_corpus,
    tuner: str = Training.tuner,
    iterations: int = Training.tuning_iterations,
    seed: int = Training.seed,
    jobs: int = 1,
    scheduler: str | None = None,
    work: AnyPath | None = None,
    **settings: Any,
) -> Path:
    """Train and tune a model for a pair such as "de-en", and return its folder, `out`.

    The corpus is either `source` and `target`, or `corpus`, one TSV, CSV or TMX file. Likewise
    the development set is `dev_source` and `dev_target` (one or several references), or `dev`. Each
    keyword is the option of `fsmt train` with that name; `max_rule_size=None` sets no limit.
    With `iterations=0` no development set is needed.

    Bad input raises `FsmtError`. After an interruption the same call resumes. Progress goes to
    the logger "fsmt".

        model = fsmt.train("de-en", corpus="memory.tmx", dev="dev.tsv", out="model")
        fsmt.Translator.load(model).translate("Das Haus ist klein.")
    """
    keep_corpus = bool(keep_corpus)
    training = Training.from_keywords(locals(), settings)
    check_xle_settings(input_format, alignment, engine)
    codes = parse_pair(pair)
    source_language = Language.find(codes[0], _tool(source_analyser), _tool(source_grammar))
    target_language = Language.find(
        codes[1], _tool(target_analyser), _tool(target_grammar), _tool(target_inflector)
    )
    check_writable(Path(out))
    with Inputs(codes, input_format, encoding, columns) as inputs:
        extra_text = [inputs.target_text(path) for path in several(monolingual)]
        words = None if word_list is None else inputs.plain(word_list)
        has_dev = any(each is not None for each in (dev_source, dev_target, dev))
        dev_set = inputs.dev_set(dev_source, several(dev_target), dev) if has_dev else None
        given = GivenFiles(_tool(links), _tool(rules), _tool(lm), _tool(deep_lm), encoding)
        source_text, target_text = inputs.sides(source, target, corpus)
        # A generator learns only from words, so XLE's f-structures of the target will not do.
        if not ENGINE_KINDS[engine].parses_target or target_text.is_xle:
            target_text = replace(target_text, is_parsed=False)
        inputs.check_languages(source_text, target_text)
        if lm_text and not ENGINE_KINDS[engine].uses_rules:
            raise UsageError("--lm-text is for the transfer engine; give it as --monolingual")
        text = models.ParallelText(
            source_language,
            target_language,
            source_text,
            target_text,
            extra_text,
            words,
            added=[inputs.weighted(path, weight) for path, weight in add_corpus or []],
            lm_text=[inputs.target_text(path) for path in several(lm_text)],
            given=given,
        )
        work_folder = None if work is None else Path(work)
        models.train(text, dev_set, Path(out), training, _executor(jobs, scheduler), work_folder)
    return Path(out)


def _executor(jobs: int, scheduler: str | None) -> Executor:
    if type(jobs) is not int or jobs < 1:
        raise UsageError(f"jobs is {jobs!r}; give a whole number of at least 1")
    if scheduler is None:
        return jobs
    from fsmt.cluster import DaskCluster  # Dask is optional.

    return DaskCluster.at(scheduler, jobs)


def _tool(path: AnyPath | None) -> Path | None:
    return None if path is None else regular_file(path)
