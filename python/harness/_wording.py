"""The engine's messages speak of flags. Here they come to speak of keywords."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

SWITCHES = {"transpose", "skip_incomplete", "skip_hidden", "allow_commands"}

# What follows a flag is its value only where it cannot be the sentence's next word.
VALUE = r"""
    (?: '[^'\n]*'\\' )* '[^'\n]*'                       # in a shell's quotes
  | -?\d (?: [\w.%+-]* [\w%] )?                         # a number or a range
  | [^\s=]+ = \S+                                       # an assignment
  | (?: point | comma | all | ID | topsis | value | maximin | regret ) \b
  | \S+ (?= \ applies\ it )                             # the column of a rule
"""
MENTION = re.compile(
    rf"""
    `[^`\n]*`                                           # the user's own text, which stays
  | for\ '--(?P<refused>[a-z-]+)\ <[^>]*>'              # as the parser of flags names one
  | (?<![\w/-]) --(?P<flag>[a-z][a-z-]*) (?: (?P<subject>:) | [ =] (?P<value>{VALUE}) )?
    """,
    re.VERBOSE,
)
NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")


def in_keywords(message: str) -> str:
    """`--budget 9..12` becomes `budget=(9, 12)`, and `--skip-incomplete` becomes `skip_incomplete=True`."""
    return MENTION.sub(_reworded, message)


def _reworded(mention: re.Match[str]) -> str:
    keyword = (mention["flag"] or mention["refused"] or "").replace("-", "_")
    if keyword in ("", "unknown"):
        return mention[0]
    if mention["refused"]:
        return f"for {keyword}"
    if mention["subject"]:
        return f"{keyword}:"
    if keyword in SWITCHES:
        return f"{keyword}=True" + mention[0].removeprefix(f"--{mention['flag']}")
    return f"{keyword}={_as_python(mention['value']) if mention['value'] else '…'}"


def _as_python(word: str) -> str:
    text = shlex.split(word)[0] if word.startswith("'") and word.endswith("'") else word
    ends = text.split("..")
    if len(ends) > 2 or not all(NUMBER.fullmatch(end) for end in ends):
        return repr(text)
    return text if len(ends) == 1 else f"({', '.join(ends)})"


def call(projects: str, keywords: Mapping[str, Any]) -> str:
    """The line of Python that calls `solve` so. `projects` is an expression."""
    arguments = [projects, *(f"{keyword}={value!r}" for keyword, value in keywords.items())]
    return f"harness.solve({', '.join(arguments)})"
