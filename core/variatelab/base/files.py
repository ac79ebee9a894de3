"""Writing a file without ever leaving half of one."""

import errno
import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

_STOPS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")]  # Windows: no HUP
_WRITE_BITS = 0o222


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that replaces `path` once it is complete. On any failure the old one stays."""
    if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
        with path.open("wb") as stream:
            yield stream
        return
    # A rename needs only the folder's permission, and the system lets root write anything.
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & _WRITE_BITS):
        raise PermissionError(errno.EACCES, "The file is read-only", str(path))
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with stopping_tidily(), ExitStack() as undo:
            undo.callback(draft.unlink, missing_ok=True)
            with draft.open("xb") as stream:
                if target.exists():
                    shutil.copymode(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())  # or a power cut could leave the name with no content
            os.replace(draft, target)
    except OSError as error:
        if error.errno is None or error.filename not in (None, str(draft)):
            raise  # the caller's own fault, which is not about this file
        raise OSError(error.errno, error.strerror, str(path)) from None


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Make a signal that would end Python on the spot raise SystemExit, so that clean-up runs."""

    def stop(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_IGN)  # a repeat must not cut the clean-up short
        raise SystemExit(128 + number)  # the status that a shell gives

    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():  # no other may set a handler
            for number in _STOPS:
                if signal.getsignal(number) == signal.SIG_DFL:
                    undo.callback(signal.signal, number, signal.signal(number, stop))
        yield
