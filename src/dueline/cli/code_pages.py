"""Stand-ins for the characters that a stream's code page lacks, as when Windows sends output to a file."""

from __future__ import annotations

import codecs
import unicodedata

NEAREST = "dueline.nearest"  # the name to give as a stream's `errors`

# One character for one, so that columns stay in line.
_SIGNS = dict(zip("▲…–—−×·∞χΣłŁđĐøØı‘’“”", "!.---x.~XSlLdDoOi''\"\"", strict=True))
_IN_PROSE = {"≥": ">=", "≤": "<=", "→": "->"}


def _nearest(character: str) -> str:
    if unicodedata.combining(character):
        return ""
    plain = _SIGNS.get(character) or _IN_PROSE.get(character) or unicodedata.normalize("NFKD", character)[0]
    return plain if plain.isascii() and plain.isprintable() else "?"


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_nearest, error.object[error.start : error.end])), error.end


codecs.register_error(NEAREST, _replace)
