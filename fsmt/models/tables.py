"""Hand-written tables that shape a model's output, and where a model finds them.

Training copies into the model each table that the package has for its languages, so a later change
to the package leaves the model as it was. A new kind of table is one new row of `TABLES`.
"""

from pathlib import Path

from fsmt import resources
from fsmt.models.folder import ModelFolder

# Each table's role in a manifest, and its place under grammars/.
TABLES = {
    "default_grammar": "default/grammar.toml",
    "titles": "{source}-{target}/titles.tsv",
    "meaning": "{source}-{target}/meaning.toml",
    "names": "{both}/names.toml",  # one file for both directions, in alphabetical order
    "comparison": "{target}/comparison.toml",
    "endings": "{target}/endings.toml",
    "source_respelling": "{source}/respelling.toml",
    "target_respelling": "{target}/respelling.toml",
    "labels": "{source}-{target}/labels.tsv",
    "spellings": "{source}/spellings.tsv.gz",
}
# The tables that an engine without transfer rules can read. Its models get no others.
TABLES_OF_ALL_ENGINES = ("default_grammar", "titles")
# Models of release 0.1 list no tables. They read these from the package, and know no others.
_FIRST_TABLES = ("default_grammar", "titles", "comparison", "endings")


def installed_tables(source: str, target: str) -> dict[str, Path]:
    """The package's tables for a pair of languages, by role."""
    folders = {"source": source, "target": target, "both": "-".join(sorted((source, target)))}
    places = {role: place.format(**folders) for role, place in TABLES.items()}
    paths = {role: resources.GRAMMARS / place for role, place in places.items()}
    return {role: path for role, path in paths.items() if path.is_file()}


def table_file(model: ModelFolder, role: str) -> Path | None:
    """The file of one of a model's tables, or None if the model has no such table.

    A shipped model may leave a table out of its manifest, so that the table can be edited.
    """
    if model.has(role):
        return model.file(role)
    manifest = model.manifest
    is_shipped = any(entry.shipped for entry in manifest.files.values())
    if is_shipped or (not manifest.fsmt_version and role in _FIRST_TABLES):
        return installed_tables(manifest.source, manifest.target).get(role)
    return None
