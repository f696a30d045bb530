"""The table of step 2: the forms that each enriched lemma may take, and its file."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Final
from zlib import crc32

from fsmt.files.text_files import atomic_text
from fsmt.files.versioned import check_header, header, reporting_damage, strings

_FORMAT: Final = "table of forms"
_VERSION: Final = 1


class Option:
    """A form, with the tags that it can stand for: "Case Number Gender Animacy".

    Step 2 chooses among forms and never among tags, so a tagger's doubts cost it little.
    """

    def __init__(self, form: str, count: int, is_regular: bool, tags: list[str]) -> None:
        self.form = form
        self.count = count
        self.is_regular = is_regular  # the inflector gives it
        self.tags = tags
        self.signature = str(crc32(",".join(tags).encode()))
        self.cases = sorted({tag.partition(" ")[0] for tag in tags})


class Entry:
    """The forms that one enriched lemma may take.

    `traits` describe the word to its neighbours: "NOUN Plur Masc Anim".
    """

    def __init__(self, token: str, upos: str, traits: str, options: list[Option]) -> None:
        self.token = token
        self.upos = upos
        self.traits = traits
        self.options = options
        self.total = sum([option.count for option in options])


def write_forms(path: Path, entries: Iterable[Entry]) -> None:
    """A header with the tags, and then a line for each entry."""
    tags: dict[str, int] = {}
    lines = []
    for entry in entries:
        options = [
            [o.form, o.count, int(o.is_regular), *[tags.setdefault(t, len(tags)) for t in o.tags]]
            for o in entry.options
        ]
        record = json.dumps([entry.upos, entry.traits, options], separators=(",", ":"))
        lines.append(f"{entry.token}\t{record}\n")
    with atomic_text(path) as file:
        file.write(json.dumps(header(_FORMAT, _VERSION) | {"tags": list(tags)}) + "\n")
        file.writelines(lines)


class FormTable:
    """The stored forms, looked up by enriched lemma."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with reporting_damage(_FORMAT, path), path.open(encoding="utf-8", newline="\n") as file:
            head = json.loads(file.readline())
            check_header(head, _FORMAT, _VERSION, path)
            self._records = {line[: line.index("\t")]: line for line in file}
            self._tags = strings(head["tags"])
            if not all(line.endswith("\n") for line in self._records.values()):
                raise ValueError("it is cut short")
        self._entries: dict[str, Entry] = {}

    def entry(self, token: str) -> Entry:
        """A word that step 1 copied from the source has itself as its only form."""
        entry = self._entries.get(token)
        if entry is None:
            record = self._records.get(token)
            if record is None:
                return Entry(token, "X", "X", [Option(token, 1, False, [])])
            with reporting_damage(_FORMAT, self._path):
                upos, traits, rows = json.loads(record[len(token) + 1 :])
                options = [
                    Option(row[0], row[1], bool(row[2]), [self._tags[tag] for tag in row[3:]])
                    for row in rows
                ]
                entry = self._entries[token] = Entry(token, upos, traits, options)
        return entry
