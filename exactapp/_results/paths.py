"""Writes a file whole or not at all."""

from __future__ import annotations

import os
import stat
from contextlib import suppress
from typing import TypeAlias

from .._errors import InputError, shown

FilePath: TypeAlias = str | os.PathLike[str]
"""The name of a file."""


def read_path(path: FilePath) -> str:
    if not isinstance(path, str | os.PathLike) or not path or "\0" in os.fsdecode(path):
        raise InputError(f"{shown(path)} is not the name of a file; give a string or a Path")
    return os.path.expanduser(os.fsdecode(path))


def _replace(target: str, content: bytes) -> None:
    """Write beside the target, then rename, so that a failure leaves an old file as it was."""
    draft = os.path.join(os.path.dirname(target), f".exactapp-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if os.path.exists(target):
                open(target, "ab").close()  # a read-only file is not ours to replace
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def write(path: FilePath, content: bytes) -> None:
    name = read_path(path)
    try:
        if os.path.exists(name) and not os.path.isfile(name):  # a pipe or a device
            with open(name, "wb") as file:
                file.write(content)
        else:
            _replace(os.path.realpath(name), content)
    except OSError as error:
        raise InputError(
            f"cannot write {shown(name)}: {error.strerror}; give a file in a folder that exists "
            "and that you may write to"
        ) from None


def as_utf8(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def delivered(text: str, path: FilePath | None) -> str | None:
    """The text; or None, once it is written to the path."""
    if path is None:
        return text
    write(path, as_utf8(text.removesuffix("\n") + "\n"))
    return None
