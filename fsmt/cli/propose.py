"""`fsmt propose`."""

from pathlib import Path

from fsmt.cli.options import Commands, Options, add_command, write
from fsmt.cli.translate import add_translator, load_translator


def register(commands: Commands) -> None:
    example = 'fsmt propose "Der Hund schläft." "The hound is sleeping." --new-glossary terms.csv'
    parser = add_command(commands, "propose", propose, example)
    parser.add_argument("sentence", metavar="SENTENCE")
    parser.add_argument("corrected", metavar="TRANSLATION", help="as it should be")
    for kind in ("glossary", "rules"):
        parser.add_argument(
            f"--new-{kind}", type=Path, metavar="F", help=f"write the proposal for --{kind} here"
        )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the text")
    add_translator(parser)


def propose(options: Options) -> None:
    """Learn from one corrected translation: propose the glossary terms or rules that give it."""
    import json

    from fsmt.adaptation import proposal as learning
    from fsmt.files.text_files import atomic_text

    proposal = learning.propose(load_translator(options), options.sentence, options.corrected)
    texts = {"glossary": proposal.glossary_text, "rules": proposal.rules_text}
    for kind, text in texts.items():
        if text and (path := getattr(options, f"new_{kind}")):
            with atomic_text(path) as file:
                file.write(text)
    if options.json:
        write(json.dumps(proposal.as_dict(), ensure_ascii=False) + "\n")
        return
    write(f"Before: {proposal.before}\nAfter:  {proposal.after}\n")
    for kind, text in texts.items():
        write(f"\nFor --{kind}:\n{text}" if text else "")
    if not proposal.is_exact:
        write("\nNo term or rule gives the rest of the correction; `fsmt adapt` may learn it.\n")
    elif not any(texts.values()):
        write("\nThere is nothing to learn.\n")
