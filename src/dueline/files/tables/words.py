"""Compare words whatever their case, accents and punctuation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

_Meaning = TypeVar("_Meaning")

_UNDECOMPOSED = str.maketrans(
    {"ł": "l", "ø": "o", "ı": "i", "đ": "d", "æ": "ae", "œ": "oe", "º": "o", "№": "no"}
)
_NO_LETTER, _NO_LETTER_OR_COMMA = re.compile(r"[\W_]+"), re.compile(r"[^\w,]+|_")


def fold(text: str) -> str:
    """Return `text` in lower case, with no accents and no full-width forms."""
    if text.isascii():
        return text.lower()
    return "".join(letter for letter in _decomposed(text) if not unicodedata.combining(letter))


def _decomposed(text: str) -> str:
    """Return `text` in lower case, with each accent as a character of its own, which is no letter."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKD", text).casefold().translate(_UNDECOMPOSED)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


def key(text: str) -> str:
    """Return what "Due Date", "due_date" and "DUEDATE" share."""
    return _NO_LETTER.sub("", _decomposed(text))


def keys(phrases: str) -> list[str]:
    """Return the key of each phrase in a list with commas."""
    listed = ",".join(_decomposed(phrase) for phrase in phrases.split(",") if phrase.strip())
    return _NO_LETTER_OR_COMMA.sub("", listed).split(",") if listed else []


def lookup(phrases: Mapping[_Meaning, str]) -> dict[str, _Meaning]:
    """Turn lists of phrases by meaning into a meaning for each phrase's key."""
    return {word: meaning for meaning, listed in phrases.items() for word in keys(listed)}


def humps_apart(text: str) -> str:
    """Return "dueDate" as "due Date"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
