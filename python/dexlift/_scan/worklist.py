"""The files of a scan. They are kept in a temporary database, so memory does not grow with them."""

import os
import sqlite3
from collections.abc import Iterator

from .._settings import StrPath

SUFFIXES = (".aab", ".aar", ".apk", ".apkm", ".apks", ".dex", ".jar", ".xapk")
# Corpora often name a sample by its hash alone.
SIGNATURES = (b"PK\x03\x04", b"dex\n")
_BATCH = 256


class Worklist:
    """The files still to do, each once, in the order of their paths."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE files (path BLOB PRIMARY KEY) WITHOUT ROWID")
        self._database.execute("CREATE TABLE folders (path BLOB PRIMARY KEY) WITHOUT ROWID")

    def add(self, path: StrPath) -> None:
        """Adds a file, or the apps below a folder.

        A file goes by its own name in the real path of its folder, so that a later run knows it
        however the folder is spelled.
        """
        name = os.fsdecode(path)
        os.lstat(name)
        if os.path.isdir(name):
            self._search(os.path.realpath(name))
        else:
            folder, own_name = os.path.split(name)
            self._insert("files", os.path.join(os.path.realpath(folder), own_name))

    def _search(self, top: str) -> None:
        waiting = [top]
        while waiting:
            folder = waiting.pop()
            if not self._insert("folders", folder):
                continue
            try:
                with os.scandir(folder) as entries:
                    for entry in entries:
                        if os.path.isdir(entry):
                            waiting.append(os.path.realpath(entry))
                        elif _is_app(entry.path):
                            self._insert("files", entry.path)
            except OSError:
                # The job fails on it too, and so the cause is recorded.
                self._insert("files", folder)

    def _insert(self, table: str, path: str) -> bool:
        statement = f"INSERT OR IGNORE INTO {table} VALUES (?)"
        return self._database.execute(statement, (os.fsencode(path),)).rowcount > 0

    def strike(self, path: str) -> bool:
        """Takes a file off the list, and returns whether it was there."""
        statement = "DELETE FROM files WHERE path = ?"
        return self._database.execute(statement, (os.fsencode(path),)).rowcount > 0

    def __len__(self) -> int:
        return int(self._database.execute("SELECT count(*) FROM files").fetchone()[0])

    def __iter__(self) -> Iterator[str]:
        statement = "SELECT path FROM files WHERE path > ? ORDER BY path LIMIT ?"
        last = b""
        while batch := self._database.execute(statement, (last, _BATCH)).fetchall():
            for (last,) in batch:
                yield os.fsdecode(last)

    def close(self) -> None:
        self._database.close()


def _is_app(path: str) -> bool:
    if path.lower().endswith(SUFFIXES):
        return True
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read(4) in SIGNATURES
    except OSError:
        # It may be one, so it gets a record that says why it could not be read.
        return True
