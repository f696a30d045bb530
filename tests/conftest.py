import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def data_folder():
    """The public corpora and treebanks, which are not part of the project."""
    folder = Path(os.environ.get("FSMT_DATA") or CHECKOUT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip(f"no data folder at {folder}; set FSMT_DATA to run this test")
    return folder
