"""`fsmt.adapt`, which the command `fsmt adapt` calls too."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from fsmt.adaptation.models import Adaptation, adapt_model
from fsmt.adaptation.user_text import UserFiles, target_language
from fsmt.errors import UsageError
from fsmt.models.catalogue import open_model
from fsmt.models.folder import ModelFolder, check_writable
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.training.bitext import usable_lines
from fsmt.training.inputs import AnyPath, Inputs, several
from fsmt.training.stages import Stages
from fsmt.training.word_list import read_word_list


def adapt(
    *,
    out: AnyPath,
    source: AnyPath | None = None,
    target: AnyPath | None = None,
    corpus: AnyPath | None = None,
    pair: str | None = None,
    model: AnyPath | None = None,
    dev_source: AnyPath | None = None,
    dev_target: AnyPath | Sequence[AnyPath] | None = None,
    dev: AnyPath | None = None,
    columns: tuple[int, int] | None = None,
    encoding: str | None = None,
    monolingual: AnyPath | Sequence[AnyPath] | None = None,
    word_list: AnyPath | None = None,
    seed: int = Training.seed,
    jobs: int = 1,
    work: AnyPath | None = None,
) -> Adaptation:
    """Teach a transfer model the user's pairs, and write the result to the folder `out`.

    The base is `model`, or the shipped model of `pair`, and is not changed. The pairs are either
    `source` and `target`, or `corpus`. Each keyword is the option of `fsmt adapt` with that name.

        result = fsmt.adapt(corpus="memory.tmx", out="mine")
        fsmt.Translator.load(result.path).translate("Die Ebene ist leer.")
    """
    settings = Training(seed=seed)
    if type(jobs) is not int or jobs < 1:
        raise UsageError(f"jobs is {jobs!r}; give a whole number of at least 1")
    base, out = open_model(model, pair), Path(out)
    _check_base(base, out)
    check_writable(out)
    languages = Language.of_model(base, "source"), target_language(base)
    codes = languages[0].code, languages[1].code
    with (
        Inputs(codes, "text", encoding, columns) as inputs,
        tempfile.TemporaryDirectory(prefix="fsmt-") as scratch,
    ):
        sides = inputs.sides(source, target, corpus)
        inputs.check_languages(*sides)
        files = UserFiles(
            *sides,
            usable_lines(*sides, settings.max_words),
            read_word_list(inputs.plain(word_list), *languages) if word_list else (),
            [inputs.target_text(path) for path in several(monolingual)],
        )
        dev_set = None
        if dev or dev_source or dev_target:
            dev_set = inputs.dev_set(dev_source, several(dev_target), dev)
            dev_set.check()
        stages = Stages(Path(work or Path(scratch, "stages")))
        return adapt_model(base, files, dev_set, out, stages, Path(scratch), seed, jobs)


def _check_base(base: ModelFolder, out: Path) -> None:
    if not base.has("rules") or not base.has("deep_lm"):
        raise UsageError(
            "only a transfer model with a table of rules can be adapted; train one with "
            "--engine transfer and a limit on the size of rules",
            base.path,
        )
    if out.resolve().is_relative_to(base.path.resolve()):
        raise UsageError("the base model is never changed; choose another --out", out)
    for language in (Language.of_model(base, "source"), target_language(base)):
        if language.analyser_file is None:
            cause = f"there is no analyser for {language.code!r}, so the pairs cannot be parsed"
            raise UsageError(cause, base.path)
