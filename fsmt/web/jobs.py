"""What the workers do. Each job is about one sentence, and gets the server's models first."""

from typing import TYPE_CHECKING, Any

from fsmt.checks.results import Checked
from fsmt.documents.passages import Languages
from fsmt.errors import FsmtError
from fsmt.explain.page import format_fragment
from fsmt.translation.documents import check_or_fail
from fsmt.web.models import Models
from fsmt.web.sentences import sentence_starts

if TYPE_CHECKING:
    from fsmt.adaptation.proposal import Proposal
    from fsmt.postedit.post_editor import Edited


def cut(models: Models, text: str, *, pair: Languages) -> list[int]:
    analyser = models.translators[pair].source.analyser
    return sentence_starts(text, lambda part: len(analyser.sentence_sizes(part)))


def translate(
    models: Models, numbered: tuple[int, str], *, pair: Languages, count: int, checks: bool
) -> tuple[list[str], Checked | None]:
    """The best translations of a part of the line with this number, and the best one's check."""
    number, text = numbered
    translator = models.translators[pair]
    try:
        lines = translator.translate_line(translator.analyse(text), count)
    except FsmtError as error:
        raise error.at(error.path, error.line or number) from None
    return [line.text for line in lines], translator.checker.check(lines[0]) if checks else None


def check(models: Models, text: str, *, pair: Languages) -> Checked | FsmtError:
    return check_or_fail(models.translators[pair], text)


def explain(
    models: Models, line: str, pair: Languages, alternatives: int, as_html: bool
) -> str | dict[str, Any]:
    explanation = models.translators[pair].explain(line, alternatives)
    return format_fragment(explanation) if as_html else explanation.as_dict()


def propose(models: Models, sentence: str, corrected: str, pair: Languages) -> "Proposal":
    from fsmt.adaptation import proposal

    return proposal.propose(models.translators[pair], sentence, corrected)


def try_proposal(
    models: Models, text: str, *, pair: Languages, proposal: "Proposal"
) -> dict[str, str]:
    translator = models.translators[pair]
    before, after = (each.translate(text) for each in (translator, proposal.applied_to(translator)))
    return {"sentence": text, "before": before, "after": after}


def postedit(models: Models, source: str, translation: str, number: int) -> "Edited":
    try:
        return models.post_editor.edit(source, translation)
    except FsmtError as error:
        raise error.at(error.path, error.line or number) from None
