"""Training a UDPipe 1 model from treebanks."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal

from ufal import udpipe

from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_binary, read_lines
from fsmt.parallel import ordered_map
from fsmt.structures.conllu import read_conllu

Component = Literal["tokeniser", "tagger", "parser"]
COMPONENTS: tuple[Component, ...] = ("tokeniser", "tagger", "parser")

# Several times faster than UDPipe's defaults. The parser learns from the treebank's own tags,
# so the three components do not wait for one another.
DEFAULT_TOKENISER = (
    "epochs=14;dimension=24;batch_size=50;learning_rate=0.005;learning_rate_final=0.001"
)
DEFAULT_TAGGER = (
    "models=1;iterations=8;guesser_suffix_rules=8;guesser_enrich_dictionary=4;"
    "guesser_prefixes_max=0"
)
DEFAULT_PARSER = (
    "iterations=7;hidden_layer=160;structured_interval=0;transition_oracle=dynamic;"
    "use_gold_tags=1;learning_rate=0.015;l2=0.4"
)

_METHOD = "morphodita_parsito"
# A model is the method's name with its length, a version and two sentinel bytes, then one
# section for each component. The section of an absent component is one zero byte.
_HEADER_SIZE = 1 + len(_METHOD) + 3


def train_udpipe(
    treebanks: Sequence[Path],
    out: Path,
    *,
    tokeniser: str = DEFAULT_TOKENISER,
    tagger: str = DEFAULT_TAGGER,
    parser: str = DEFAULT_PARSER,
    jobs: int = 1,
    encoding: str | None = None,
) -> None:
    """Train a model on CoNLL-U files and write it to `out`.

    The three settings are UDPipe's own, as "name=value;..."; "none" leaves a component out.
    UDPipe reports its progress on standard error.
    """
    sentences = _read_sentences(treebanks, encoding)
    # Slowest first, so that with two jobs the other two share a process.
    tasks = list(zip(COMPONENTS, (tokeniser, tagger, parser), strict=True))[::-1]
    with atomic_binary(out) as file:  # Opened first: an unwritable path must not cost a training.
        models = list(ordered_map(partial(_train, sentences), tasks, jobs, chunk_size=1))
        file.write(join_components(*reversed(models)))


def train_component(treebanks: Sequence[Path], component: Component, settings: str) -> bytes:
    """A model that holds one component, for `join_components`."""
    return _train(_read_sentences(treebanks, None), (component, settings))


def join_components(tokeniser: bytes, tagger: bytes, parser: bytes) -> bytes:
    """One model from three that each hold one component."""
    return tokeniser[:-2] + tagger[_HEADER_SIZE + 1 : -1] + parser[_HEADER_SIZE + 2 :]


def _read_sentences(treebanks: Sequence[Path], encoding: str | None) -> Any:
    sentences = udpipe.Sentences()
    reader = udpipe.InputFormat.newConlluInputFormat()
    error = udpipe.ProcessingError()
    for path in treebanks:
        # Our reader names the line of a fault; UDPipe's keeps the paragraph marks it learns from.
        if sum(1 for _ in read_conllu(path, encoding)) == 0:
            raise FsmtError("no sentences to train on; give a CoNLL-U treebank", path)
        reader.setText("\n".join(read_lines(path, encoding)) + "\n\n")
        sentence = udpipe.Sentence()
        while reader.nextSentence(sentence, error):
            sentences.append(sentence)
        if error.occurred():
            raise FsmtError(f"UDPipe cannot read this treebank: {error.message}", path)
    if not treebanks:
        raise FsmtError("no treebank to train on; give at least one CoNLL-U file")
    return sentences


def _train(sentences: Any, task: tuple[Component, str]) -> bytes:
    component, settings = task
    options = [settings if name == component else udpipe.Trainer.NONE for name in COMPONENTS]
    error = udpipe.ProcessingError()
    model = udpipe.Trainer.train(_METHOD, sentences, udpipe.Sentences(), *options, error)
    if error.occurred():
        raise FsmtError(f"cannot train the {component}: {' '.join(error.message.split())}")
    return bytes(model)
