"""Files that are written whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator


@contextlib.contextmanager
def replacing(path: str) -> Iterator[str]:
    """Yields an empty file that takes the place of `path`, which an index may have mapped."""
    if os.path.exists(path) and not os.path.isfile(path):
        # A device or a pipe is written to, and never replaced.
        yield path
        return
    target = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(target), f".idm-{secrets.token_hex(8)}.partial")
    try:
        open(partial, "xb").close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    try:
        yield partial
        if os.path.exists(target):
            shutil.copymode(target, partial)
        os.replace(partial, target)
    except BaseException:
        os.unlink(partial)
        raise
