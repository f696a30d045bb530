"""The data behind the shipped translation models. NOTICE gives the same credit."""

from fsmt.models.manifest import TrainingData

BY_SA_3, BY_SA_4 = "CC BY-SA 3.0", "CC BY-SA 4.0"

TATOEBA = TrainingData(
    "Tatoeba German-English sentence pairs",
    "CC BY 2.0",
    "Tatoeba contributors (tatoeba.org), via ManyThings and Helsinki-NLP/OPUS-MT-testsets",
)
_SOURCES = (
    ("NTREX news", BY_SA_4, "MicrosoftTranslator/NTREX"),
    ("MLQE-PE", "CC0", "sheffieldnlp/mlqe-pe, and Wikipedia's contributors"),
    ("MT-GenEval", BY_SA_3, "amazon-science/machine-translation-gender-eval"),
    ("XQuAD", BY_SA_4, "google-deepmind/xquad"),
    ("EUR-Lex", "CC BY 4.0", "amazon-science/mt-markup-tags"),
    ("Mozilla's legal documents", "MPL-2.0", "mozilla/legal-docs"),
    ("Open Source Guides", "CC BY 4.0", "github/opensource.guide"),
    ("BConTrasT chat", BY_SA_4, "Unbabel/BConTrasT"),
    ("GNOME's user documentation", BY_SA_3, "the GNOME project and its translators"),
    ("The Debian Administrator's Handbook", BY_SA_3, "its authors and translators"),
    ("Firefox, Thunderbird and mozilla.org", "MPL-2.0", "Mozilla and its translators"),
    ("Cataclysm: Dark Days Ahead", BY_SA_3, "CleverRaven/Cataclysm-DDA"),
    ("LibreOffice and its help", "MPL-2.0", "The Document Foundation and its translators"),
    ("Wiktionary's German-English words", BY_SA_3, "open-dsl-dict/wiktionary-dict"),
    ("CLDR names", "Unicode License v3", "unicode-org/cldr"),
    ("English Wikipedia, partly with model-translated German", BY_SA_3, "its contributors"),
    ("Wikinews, partly with model-translated German", "CC BY 2.5", "its contributors"),
    ("State of the Union speeches, partly with model-translated German", "public domain", ""),
    ("t5-small, which made the model-translated German", "Apache-2.0", "google-t5/t5-small"),
)
PARALLEL_TEXT = [TATOEBA, *(TrainingData(*source) for source in _SOURCES)]
MONOLINGUAL_TEXT = {
    "en": [TrainingData("The text of UD English EWT", BY_SA_4, "Universal Dependencies")],
    "de": [TrainingData("German Wikipedia and Klexikon", "CC BY-SA", "dennlinger/klexikon")],
}
