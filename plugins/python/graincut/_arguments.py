"""Python values as the program's arguments."""

from __future__ import annotations

import os
from typing import Iterable, Iterator, Mapping, Union

FileName = Union[str, "os.PathLike[str]"]


def all_flags(
    output: FileName | Iterable[FileName], marks: bool, nest: bool, verbose: int, options: Mapping[str, object]
) -> list[str]:
    """The flags that ask for the plan on standard output, for messages as JSON, and for these files and options."""
    extras = [extra for extra, is_wanted in [("finished", marks), ("placement", nest)] if is_wanted]
    return [
        "--json-errors",
        "--output=-",
        *output_flags(output),
        *option_flags({"plan_with": extras or None, **options}),
        *["--verbose"] * verbose,
    ]


def file_name(name: FileName) -> str:
    """The name in a form that the program cannot take for a standard stream."""
    text = os.fspath(name)
    return os.path.join(os.curdir, text) if text == "-" else text


def output_flags(output: FileName | Iterable[FileName]) -> list[str]:
    """A flag for each file to write."""
    names = [output] if isinstance(output, (str, os.PathLike)) else output
    return [f"--output={file_name(name)}" for name in names]


def option_flags(options: Mapping[str, object]) -> Iterator[str]:
    """The flag for each keyword argument that is neither `None` nor `False`."""
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            yield flag
        elif isinstance(value, Iterable) and not isinstance(value, str):
            yield f"{flag}={','.join(map(str, value))}"
        elif value is not None and value is not False:
            yield f"{flag}={value}"
