"""The tokeniser and tagger of a UDPipe model, apart from its parser."""

import struct

# The parser is a model's last section: a byte 1 and one compressed block, or a byte 0 for none.
# A block is its plain and packed sizes, a checksum of the two, five LZMA settings, and the data.
_SIZES = struct.Struct("<III")
_SETTINGS_SIZE = 5
_FIRST_SETTING = b"\x5d"


def without_parser(model: bytes) -> bytes:
    """The model with its tokeniser and tagger only, which is smaller and quicker to load."""
    settings = len(model)
    while (settings := model.rfind(_FIRST_SETTING, _SIZES.size + 1, settings)) >= 0:
        block = settings - _SIZES.size
        plain, packed, checksum = _SIZES.unpack_from(model, block)
        if (
            settings + _SETTINGS_SIZE + packed == len(model)
            and checksum == (plain * 19991 + packed * 199999991 + 1234567890) % 2**32
        ):
            return model[: block - 1] + b"\0"
    return model


def with_parser(model: bytes, parsing_model: bytes) -> bytes:
    """The tokeniser and tagger of one model with the parser of another."""
    return without_parser(model)[:-1] + parsing_model[len(without_parser(parsing_model)) - 1 :]
