"""Where the shipped grammars and language models are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the data inside the package; a checkout keeps it beside the package.
DATA_ROOT = _PACKAGE if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent
GRAMMARS = DATA_ROOT / "grammars"
LANGUAGE_MODELS = DATA_ROOT / "lm"
