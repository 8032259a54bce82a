"""Reading files within the size limit, and writing them whole or not at all."""

import codecs
import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from cubeout.model import limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import show

PathLike: TypeAlias = str | os.PathLike[str]
#: UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_name(path: object) -> None:
    """Raise InputError unless `path` could name a file."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{show(path)} is not a file's name")


def why(error: OSError) -> str:
    """Return the system's words for an error."""
    return (error.strerror or str(error)).lower()


def read_file(path: PathLike) -> bytes:
    """Return a file's bytes, or raise InputError if it is missing, empty or too large."""
    check_name(path)
    most = limits.MAX_FILE_BYTES
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > most else file.read(size or most + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {why(error)}") from None
    if max(size, len(data)) > most:
        raise InputError(f"{path}: the file is larger than the limit of {most // 2**20} MiB")
    if not data.removeprefix(codecs.BOM_UTF8).strip():
        raise InputError(f"{path}: the file is empty")
    return data


def encoding_of(data: bytes) -> str:
    """Return which of Unicode's encodings a file is in, from its first bytes."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return encoding


def decode(data: bytes) -> str:
    """Return text that is in one of Unicode's encodings."""
    encoding = encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: the byte 0x{error.object[error.start]:02x} is not "
            f"{encoding.removesuffix('-sig').upper()}; save the file as UTF-8"
        ) from None


def check_writable(path: PathLike) -> None:
    """Raise InputError now if writing `path` is sure to fail later."""
    check_name(path)
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        raise InputError(f"{path}: cannot be written: it is a folder")
    if not os.path.isdir(Path(path).absolute().parent):  # noqa: PTH112
        raise InputError(f"{path}: cannot be written: there is no folder {Path(path).parent}")


def write_files(contents: Mapping[PathLike, bytes | str]) -> None:
    """Write files so that a failure leaves the old ones as they were.

    Parameters
    ----------
    contents
        Each file's content, by its path. Text is saved as UTF-8.

    Raises
    ------
    InputError
        A file cannot be written.
    """
    drafts: list[tuple[PathLike, Path, Path]] = []
    path: PathLike = ""
    try:
        for path, content in contents.items():
            check_writable(path)
            data = content.encode() if isinstance(content, str) else content
            if Path(path).exists() and not Path(path).is_file():
                Path(path).write_bytes(data)  # A pipe or a device cannot be replaced.
                continue
            target = Path(path).resolve()
            draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
            with draft.open("xb") as file:
                drafts.append((path, draft, target))
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
        for path, draft, target in drafts:  # noqa: B007 (the message below names `path`)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {why(error)}") from None
    finally:
        for _, draft, _ in drafts:
            draft.unlink(missing_ok=True)
