"""`fsmt train`, and `fsmt mert`, its last stage."""

from pathlib import Path

from fsmt.cli.options import (
    Commands,
    Options,
    Parser,
    add_columns,
    add_command,
    add_further_text,
    add_input_format,
    add_model,
    add_parallel_text,
    add_scheduler,
    add_search,
    add_seed,
    add_settings,
    executor,
    search_settings,
    write,
)
from fsmt.models.settings import Training

# Every other option of `fsmt train` is a keyword of `fsmt.train`.
_NOT_KEYWORDS = ("pair", "quiet", "run")
_GIVEN_FILES = {
    "--links": "node links as `fsmt align` writes them, in place of aligning",
    "--rules": "the model's rules, as `fsmt extract-rules --as-trained` lists them",
    "--lm": "an ARPA model of the target's tokens, as from `fsmt train-lm`",
    "--deep-lm": "an ARPA model of its head chains, as from `fsmt train-lm --kind deep`",
}


def register(commands: Commands) -> None:
    example = (
        "fsmt train --pair de-en --source train.de --target train.en \\\n"
        "      --dev-source dev.de --dev-target dev.en --out model\n"
        "  fsmt train --pair de-en --corpus memory.tmx --dev dev.tsv --out model"
    )
    parser = add_command(commands, "train", train, example)
    add_parallel_text(parser)
    _add_tuning(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the model's folder")
    add_further_text(parser)
    parser.add_argument(
        "--lm-text",
        type=Path,
        action="append",
        metavar="F",
        help="target text for the surface language model alone, which is not parsed; repeat it",
    )
    for option, meaning in _GIVEN_FILES.items():
        parser.add_argument(option, type=Path, metavar="F", help=meaning)
    parser.add_argument(
        "--work", type=Path, metavar="DIR", help="keep the stages here, for later runs to reuse"
    )
    add_settings(parser, Training)

    parser = add_command(
        commands, "mert", mert, "fsmt mert --model model --dev-source dev.de --dev-target dev.en"
    )
    add_model(parser)
    parser.add_argument(
        "--out", type=Path, metavar="F", help="write a weights file, and leave the model as it is"
    )
    _add_tuning(parser)
    add_columns(parser)
    add_input_format(parser)
    add_search(parser)
    add_seed(parser)
    add_scheduler(parser)
    parser.add_argument(
        "--restarts",
        type=int,
        default=4,
        metavar="N",
        help="random restarts (default: %(default)s)",
    )


def _add_tuning(parser: Parser) -> None:
    parser.add_argument("--dev-source", type=Path, metavar="F", help="text to tune on")
    parser.add_argument(
        "--dev-target",
        type=Path,
        action="append",
        metavar="F",
        help="its translation, as text; repeat it for several references",
    )
    parser.add_argument(
        "--dev", type=Path, metavar="F", help="TSV or TMX, in place of those two options"
    )
    add_settings(parser, Training, "tuner", "tuning_iterations")


def train(options: Options) -> None:
    """Train and tune a model on parallel text.

    After an interruption, the same command resumes at the stage that was not finished.
    """
    from fsmt.training import api

    keywords = {name: value for name, value in vars(options).items() if name not in _NOT_KEYWORDS}
    api.train("-".join(options.pair), **keywords)


def mert(options: Options) -> None:
    """Tune a model's weights for BLEU on a development set."""
    from fsmt.errors import OutputError, UsageError
    from fsmt.models.catalogue import open_model
    from fsmt.search.weights import write_weights
    from fsmt.training.inputs import Inputs
    from fsmt.training.tuning import tune_model
    from fsmt.translation.translator import Translator

    model = open_model(options.model, options.pair)
    if options.out is None and (options.model is None or model.folder != model.path):
        raise UsageError(
            "the shipped model and archives are not changed; give --out for the weights"
        )
    if options.out is not None and not options.out.absolute().parent.is_dir():
        raise OutputError("its folder does not exist; choose another --out", options.out)
    settings = Training(
        tuner=options.tuner, tuning_iterations=options.iterations, seed=options.seed
    )
    languages = model.manifest.source, model.manifest.target
    with Inputs(languages, options.input_format, options.encoding, options.columns) as inputs:
        dev = inputs.dev_set(options.dev_source, options.dev_target or [], options.dev)
        dev.check()
        search, jobs = search_settings(options), executor(options)
        translator = Translator(model, search)
        result = tune_model(translator, dev, settings, search, jobs, options.restarts)
    if options.out is None:
        model.save_weights(result.weights)
    else:
        write_weights(options.out, result.weights)
    write(f"BLEU {result.history[0]:.2f} -> {result.bleu:.2f}\n")
