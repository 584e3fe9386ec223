"""Keywords as plain data, from which the engine builds its question.

A text is read as the flag reads it. A list or a dict has the shape of the problem file's key.
"""

import datetime
import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ._errors import InputError
from ._values import is_number, is_whole, label, plain

SENSES = ("min", "max")


def stated(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that say something, as plain values that `repr` writes as Python."""
    given = {}
    for keyword, value in keywords.items():
        if value is None or value is False:
            continue
        # A pandas Series of weights is a mapping. Anywhere else it is a list.
        is_mapping = keyword == "weights" and hasattr(value, "items")
        given[keyword] = _literal(plain(dict(value.items()) if is_mapping else value))
    return given


def _literal(value: Any) -> Any:
    if isinstance(value, dict):
        return {_literal(key): _literal(own) for key, own in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(map(_literal, value))
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if isinstance(value, Decimal):
        return int(value) if is_whole(value) else float(value)
    return label(value) if isinstance(value, datetime.date | datetime.time) else value


def as_json(keywords: Mapping[str, Any]) -> str:
    """Takes what `stated` gives."""
    keys = {}
    for keyword, value in keywords.items():
        if value is None:
            raise InputError(f"{keyword}: expected a value, but got NaN")
        if isinstance(value, list | tuple) and any(isinstance(entry, bool) for entry in value):
            raise InputError(f"{keyword}: expected names or numbers, but got {value!r:.80}")
        if keyword == "widen" and is_number(value):
            value = f"{Decimal(str(value)) * 100:f}%"
        if keyword == "objectives" and not isinstance(value, str):
            value = _senses(value)
        if value != {}:
            keys[keyword] = label(value) if is_number(value) else _key(value)
    return json.dumps(keys)


def _key(value: Any) -> Any:
    """Numbers go as text, which loses no digit. Small whole ones may be counts, and stay."""
    if isinstance(value, dict):
        return {label(name): _key(own) for name, own in value.items()}
    if isinstance(value, list | tuple):
        return [_key(own) for own in value]
    if isinstance(value, bool) or (isinstance(value, int) and abs(value) < 2**63):
        return value
    return label(value)


def _senses(objectives: Any) -> dict[Any, Any]:
    entries = objectives if isinstance(objectives, list | tuple) else [objectives]
    senses = objectives if isinstance(objectives, dict) else dict(_with_sense(label(own)) for own in entries)
    if not senses:
        raise InputError(f"objectives: expected at least one column, but got {objectives!r}")
    return senses


def _with_sense(text: str) -> tuple[str, str]:
    column, _, sense = text.rpartition(":")
    return (column, sense) if column and sense in SENSES else (text, "max")
