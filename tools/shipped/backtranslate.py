"""Makes model-translated German for English text, with t5-small (Raffel et al. 2020).

Run it with a Python that has ctranslate2, sentencepiece, transformers and torch. It needs no fsmt.
The English is web text from the EWT treebank, and Wikipedia sentences whose words the parallel
text lacks. The work is saved in parts, so a second run resumes.
"""

import argparse
import gzip
import lzma
import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

TEACHER = "google-t5/t5-small"
PROMPT = "translate English to German: "
PART_LINES = 2_000

_COMMON_WORD = re.compile(r"\b[a-z]{3,}\b")
_PLAIN_SENTENCE = re.compile(r"[A-Za-z][A-Za-z0-9 ,'%$-]+[.?!]")
_WEB_WORDS = range(4, 31)
_WIKIPEDIA_WORDS = range(6, 23)
_LEAST_FREQUENCY = 6  # Rarer words are mostly typing slips and jargon.
_ENOUGH_EXAMPLES = 12


def web_sentences(data: Path) -> list[str]:
    """Reviews, answers, e-mails and blogs, which are closest to what people write."""
    found = []
    for part in ("train", "dev"):
        with gzip.open(data / "ud" / f"en_ewt-ud-{part}.conllu.gz", "rt", encoding="utf-8") as file:
            found += [line[9:].strip() for line in file if line.startswith("# text = ")]
    return [
        text
        for text in dict.fromkeys(found)
        if len(text.split()) in _WEB_WORDS
        and 2 * len(_COMMON_WORD.findall(text)) >= len(text.split())
        and not re.search(r"[@<>=_*]|://", text)
    ]


def informative_sentences(data: Path, known_text: list[str]) -> Iterator[str]:
    """Wikipedia sentences, those first that show the most common words still short of examples.

    This is feature decay (Biçici and Yuret 2011) in passes with a falling threshold.
    """
    seen = Counter(_COMMON_WORD.findall(" ".join(known_text).lower()))
    frequency: Counter[str] = Counter()
    candidates = []
    with lzma.open(data / "monolingual" / "wikipedia.en.xz", "rt", encoding="utf-8") as file:
        for line in file:
            words = _COMMON_WORD.findall(line)
            frequency.update(words)
            if (length := line.count(" ") + 1) in _WIKIPEDIA_WORDS and _PLAIN_SENTENCE.fullmatch(
                line.strip()
            ):
                candidates.append((line.strip(), length, words))
    worth = {word: math.log(n) for word, n in frequency.items() if n >= _LEAST_FREQUENCY}
    for threshold in (0.9, 0.7, 0.55, 0.45, 0.35, 0.28, 0.2, 0.14, 0.1):
        left = []
        for text, length, words in candidates:
            short = {word for word in words if seen[word] < _ENOUGH_EXAMPLES}
            gain = math.fsum(worth.get(word, 0) / (1 + seen[word]) for word in short)
            if gain >= threshold * length:
                seen.update(words)
                yield text
            elif short:
                left.append((text, length, words))
        candidates = left


def parallel_english(data: Path) -> list[str]:
    folders = ("tatoeba-de-en", "mixed-de-en", "backtranslated-de-en")
    files = sorted(path for folder in folders for path in (data / folder).glob("*.en.gz"))
    return [gzip.decompress(path.read_bytes()).decode() for path in files]


class Teacher:
    """t5-small in 8-bit integers, decoding greedily on one core."""

    def __init__(self, folder: Path) -> None:
        import ctranslate2
        import sentencepiece

        if not (folder / "model.bin").exists():
            converter = ctranslate2.converters.TransformersConverter(
                TEACHER, copy_files=["spiece.model"]
            )
            converter.convert(str(folder), quantization="int8", force=True)
        self._pieces = sentencepiece.SentencePieceProcessor(model_file=str(folder / "spiece.model"))
        self._model = ctranslate2.Translator(str(folder), compute_type="int8", intra_threads=1)

    def translate(self, lines: list[str]) -> list[str]:
        inputs = [[*self._pieces.encode(PROMPT + line, out_type=str), "</s>"] for line in lines]
        results = self._model.translate_batch(
            inputs, beam_size=1, max_batch_size=96, max_decoding_length=90
        )
        return [" ".join(self._pieces.decode(each.hypotheses[0]).split()) for each in results]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("out", type=Path, help="a folder for N.tsv: German, a tab, English")
    parser.add_argument("--parts", type=int, required=True, help=f"of {PART_LINES} lines each")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    parts = [options.out / f"{number}.tsv" for number in range(options.parts)]
    if all(part.exists() for part in parts):
        return
    teacher, web = Teacher(options.out / "teacher"), web_sentences(options.data)
    english = chain(web, informative_sentences(options.data, parallel_english(options.data) + web))
    for part in parts:
        lines = list(islice(english, PART_LINES))
        if not part.exists():
            pairs = zip(teacher.translate(lines), lines, strict=True)
            unfinished = part.with_suffix(".unfinished")
            unfinished.write_text("".join(f"{de}\t{en}\n" for de, en in pairs), encoding="utf-8")
            unfinished.replace(part)


if __name__ == "__main__":
    main()
