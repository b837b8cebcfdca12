"""Reading and writing files so that a failure is explained and loses nothing."""

import errno
import os
import secrets
from contextlib import suppress
from pathlib import Path

from desktop_app.core.errors import InputError

_REMEDIES = {
    errno.ENOSPC: "the disk is full. Free some space or choose another drive",
    errno.ENOENT: "its folder does not exist. Choose another folder",
    errno.EISDIR: "it is a folder. Give a file name",
    errno.EACCES: "it is open in another program or is read-only. Close it or choose another name",
}


def read_bytes(path: Path, *, limit_bytes: int) -> bytes:
    """The whole of a file that is no larger than the limit."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Choose a file inside it.")
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit_bytes
            content = b"" if too_large else file.read(limit_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path} was not found. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(
            f"{path} could not be read ({error.strerror}). "
            "Close it in any other program and check that you may open it."
        ) from None
    if too_large or len(content) > limit_bytes:
        raise InputError(
            f"{path.name} is larger than the limit of {limit_bytes / 1e6:,.0f} MB. "
            "Check that it is the right file, or split it."
        )
    return content


def write_atomically(path: Path, content: bytes, *, make_folder: bool = False) -> None:
    """Replace the file in one step, so that it is always either the old one or the new one."""
    partial = path.parent / f".chargebill-{secrets.token_hex(4)}.partial"
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        reason = _REMEDIES.get(error.errno or 0, f"{error.strerror}. Choose another place")
        raise InputError(f"{path} could not be written: {reason}.") from None
