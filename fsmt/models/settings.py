"""The settings of search and training. Each is defined and explained here, once.

The command line's options, the keywords of `fsmt.train` and `Translator.load`, and the keys of a
sweep's config all come from these fields, so a new setting is one new field. It may be an int,
float, str or bool, or one of those or None, where None leaves the value to the model's preset.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self, TypeVar, get_args

from fsmt.errors import UsageError

ENGINES = ("transfer", "treelet", "two-step")  # fsmt/engines/table.py describes each
PRESETS = ("default", "paper")
ALIGNMENTS = ("ds-int", "ds-gdf", "sf-gdf")
FORMALITIES = ("formal", "informal")
K_OPTIONS = ("shortest", "longest", "allstrings")
TUNERS = ("mert", "mira")
UNLIMITED = 1 << 30  # stands for no limit on the size of a rule

MAX_STRINGS = 50  # of one structure, that the paper preset's generator lists

Value = TypeVar("Value")


class Unset:
    """Marks a default that gives way to the preset's, unlike the same value given by a user."""


class _UnsetInt(int, Unset):
    pass


class _UnsetStr(str, Unset):
    pass


def setting(
    default: Value,
    meaning: str,
    *,
    choices: tuple[str, ...] = (),
    least: int = 1,
    is_limit: bool = False,
    keyword: str = "",
    needs: tuple[str, ...] | None = None,
) -> Value:
    """Declare a field of `Search` or `Training`. See `Setting` for the arguments."""
    details = {"meaning": meaning, "choices": choices, "least": least, "is_limit": is_limit}
    return field(default=default, metadata=details | {"keyword": keyword, "needs": needs})


def addition(meaning: str, *needs: str) -> bool | None:
    """Declare one of fsmt's additions to the published model, after those that it `needs`."""
    return setting(None, meaning, needs=needs)


@dataclass(frozen=True)
class Setting:
    """The description of one setting, from which the front ends build theirs."""

    name: str  # in a manifest and a sweep's config
    keyword: str  # in Python; with hyphens, the command line's option
    kind: type
    default: Any
    may_be_none: bool
    meaning: str  # shown by --help
    choices: tuple[str, ...]  # of a str
    least: int  # of an int; a float must be above 0 unless this is 0
    is_limit: bool  # whether None or "none" lifts it
    needs: tuple[str, ...] | None  # the additions that an addition builds on; None for the rest

    def check(self, value: Any) -> None:
        if value is None and self.may_be_none:
            return
        if self.kind is bool:
            is_valid, advice = type(value) is bool, "give true or false"
        elif self.kind is int:
            is_valid = type(value) in (int, _UnsetInt) and value >= self.least
            advice = f"give a whole number of at least {self.least}"
        elif self.kind is float:
            is_number = isinstance(value, int | float)
            is_valid = is_number and (value > 0 if self.least else value >= 0)
            advice = f"give a number {'above 0' if self.least else 'of at least 0'}, or inf"
        else:
            is_valid, advice = value in self.choices, f"choose one of {', '.join(self.choices)}"
        if not is_valid:
            raise UsageError(f"{self.name} is {value!r}; {advice}")

    def read(self, value: Any) -> Any:
        """The field's value, for a value as a user gives it."""
        return UNLIMITED if self.is_limit and value in (None, "none") else value


@dataclass(frozen=True)
class Settings:
    """A group of settings, checked when it is made."""

    def __post_init__(self) -> None:
        for name, each in self.described().items():
            each.check(getattr(self, name))

    @classmethod
    def described(cls) -> dict[str, Setting]:
        """Each setting by its name."""
        found = {}
        for each in fields(cls):
            kinds: tuple[Any, ...] = get_args(each.type) or (each.type,)
            details = {**each.metadata, "keyword": each.metadata["keyword"] or each.name}
            found[each.name] = Setting(
                name=each.name,
                kind=kinds[0],
                default=each.default,
                may_be_none=type(None) in kinds,
                **details,
            )
        return found

    @classmethod
    def from_keywords(
        cls, arguments: Mapping[str, Any], further: Mapping[str, Any] | None = None
    ) -> Self:
        """The settings among a call's `arguments`, and its `further` ones, which must be known."""
        known = {each.keyword: each for each in cls.described().values()}
        for keyword in further or {}:
            if keyword not in known:
                raise TypeError(f"got an unexpected keyword argument {keyword!r}")
        given = {**arguments, **(further or {})}
        return cls(**{s.name: s.read(given[key]) for key, s in known.items() if key in given})


@dataclass(frozen=True)
class Search(Settings):
    """How widely a translator searches. See docs/translation.md."""

    beam: int = setting(_UnsetInt(10), "hypotheses kept for each source node; paper preset: 100")
    m: int = setting(100, "target structures to generate from")
    k: int = setting(
        _UnsetInt(4), f"strings to generate for each structure; paper preset: {MAX_STRINGS}"
    )
    k_option: str = setting(
        _UnsetStr("allstrings"), "which strings to keep; paper preset: shortest", choices=K_OPTIONS
    )
    max_rule_size: int = setting(
        UNLIMITED, "use only rules of at most N nodes a side", is_limit=True
    )
    margin: float | None = setting(
        None, "skip structures that score X below the best (default: 1; paper preset: inf)"
    )
    formality: str | None = setting(
        None, "address the reader as Sie or du (default: as the model would)", choices=FORMALITIES
    )
    numbers: str = setting(
        "convert",
        "write numbers, dates and times by the target language's rules, or copy their digits",
        choices=("convert", "copy"),
    )

    def resolved(self, uses: Callable[[str], bool], for_tuning: bool = False) -> Self:
        """These settings for a model that `uses` some additions, with none left `Unset`.

        Without additions the defaults are those of Graham and van Genabith (2012, section 7).
        """
        usual = {"beam": int(Search.beam), "k": int(Search.k), "k_option": str(Search.k_option)}
        if not uses("pruning"):
            usual["beam"] = 20 if for_tuning else 100
        if not uses("scored_generation"):
            usual |= {"k": MAX_STRINGS, "k_option": "shortest"}
        unset: dict[str, Any] = {
            name: value for name, value in usual.items() if isinstance(getattr(self, name), Unset)
        }
        return replace(self, **unset)


@dataclass(frozen=True)
class Training(Settings):
    """How a model is trained. See docs/training.md."""

    preset: str = setting("default", "`paper` is the published model", choices=PRESETS)
    alignment: str = setting(
        "ds-int",
        "align nodes by their lemmas (ds) or by surface forms (sf), and join the two directions "
        "by intersection (int) or grow-diag-final (gdf)",
        choices=ALIGNMENTS,
    )
    max_rule_size: int = setting(
        _UnsetInt(5), "nodes on each side of a rule, or none; paper preset: none", is_limit=True
    )
    max_words: int = setting(80, "skip pairs with a longer side")
    lm_order: int = setting(4, "words in an n-gram of the surface language model")
    tuner: str = setting("mert", "the algorithm that tunes the weights", choices=TUNERS)
    tuning_iterations: int = setting(
        6, "rounds of tuning; 0 keeps the first weights", least=0, keyword="iterations"
    )
    seed: int = setting(1, "fixes every random choice", least=0)
    engine: str = setting(
        "transfer",
        "transfer and two-step parse the target; treelet needs no target parser, and reads "
        "--target as text",
        choices=ENGINES,
    )
    treelet_words: int = setting(4, "source words in a treelet")
    treelet_gaps: int = setting(2, "gaps between a treelet's words in the sentence", least=0)
    keep_corpus: bool = setting(
        False, "store the training sentences in the model, for `fsmt explain` to quote"
    )
    split_compounds: bool = setting(
        False, "split rare source compounds into their parts before the nodes are aligned"
    )
    usual_formality: str | None = setting(
        None, "how the model addresses the reader unless told otherwise", choices=FORMALITIES
    )
    lm_size: int = setting(
        2_500_000, "n-grams that a surface model keeps if it is mixed from several texts"
    )

    # The transfer engine's additions to the published model. See docs/paper.md.
    pruning: bool | None = addition("limit the rule table, and search with a narrow beam")
    scored_generation: bool | None = addition(
        "let the language model steer the generator, and rerank by order and inflection too"
    )
    reattachment: bool | None = addition("let a rule apply whatever dependents its words have")
    choice_network: bool | None = addition(
        "choose morphology and attachments by a network, which may add or drop function words"
    )
    link_choice: bool | None = addition(
        "leave dependents out of rules, and search among several links for each",
        "reattachment",
        "choice_network",
    )
    repair: bool | None = addition("repair each aligned pair before its rules are extracted")
    word_forms: bool | None = addition(
        "look at the text: copy a word as it is written, and mind markup and missing final marks"
    )
    source_order: bool | None = addition(
        "let the aligner, the choices and word order see the order of the source words",
        "word_forms",
    )
    rule_context: bool | None = addition("score rules in their context", "link_choice")
    unknown_words: bool | None = addition(
        "try an unknown word with other endings or spellings, and as a compound", "word_forms"
    )
    entities: bool | None = addition("treat numbers, dates, names and titles as such", "word_forms")
    meaning: bool | None = addition(
        "keep negation, tense, modality and the form of address", "word_forms"
    )
    hill_climbing: bool | None = addition(
        "improve the best structure word by word, in place of generating the m best", "pruning"
    )

    def __post_init__(self) -> None:
        """Settle what was left to the preset. An addition is off where one that it needs is."""
        super().__post_init__()
        for name, needs in self.additions().items():
            lacking = [each for each in needs if not self.uses(each)]
            if getattr(self, name) is None:
                object.__setattr__(self, name, not (self.is_paper or lacking))
            elif self.uses(name) and lacking:
                raise UsageError(f"{name} builds on {' and '.join(lacking)}; switch that on too")
        if isinstance(self.max_rule_size, Unset):
            size = int(self.max_rule_size) if self.pruning else UNLIMITED
            object.__setattr__(self, "max_rule_size", size)

    @classmethod
    def additions(cls) -> dict[str, tuple[str, ...]]:
        """Each addition, with those that it builds on."""
        return {n: each.needs for n, each in cls.described().items() if each.needs is not None}

    def uses(self, addition: str) -> bool:
        return bool(getattr(self, addition))

    @property
    def is_paper(self) -> bool:
        return self.preset == "paper"
