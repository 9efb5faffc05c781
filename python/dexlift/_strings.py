"""Recovering the strings that an app hides."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Unpack

from . import _native
from ._settings import File, Options, Settings, as_input, one_or_more


@dataclass(frozen=True, slots=True)
class Finding:
    """A hidden string, or a site at which one could not be recovered.

    Attributes:
        caller: The method that the site is in, as smali writes it.
        offset: The site's offset in that method's code, in 16-bit units for DEX.
        decoder: The method that decodes. It is the caller if that decodes inline.
        result: The string; None if the site is unresolved.
        unresolved: Why the site is unresolved; None if it is not.
    """

    caller: str
    offset: int
    decoder: str
    result: str | None
    unresolved: str | None


class Search(Iterator[Finding]):
    """What `strings` returns: the findings, as they are made. Dropping it stops the search.

    Attributes:
        summary: None until the last finding has been taken. Then it has the number of `strings`,
            those of the sites `resolved` and `unresolved`, and the `blockers`: each missing thing
            that stopped sites, with its `description`, their number as `sites`, and the method to
            `stub` if that would help.
    """

    def __init__(self, search: _native.Search, includes_unresolved: bool) -> None:
        self._search = search
        self._includes_unresolved = includes_unresolved
        self.summary: dict[str, Any] | None = None

    def __next__(self) -> Finding:
        while self.summary is None:
            fields, totals = self._search.advance()
            if fields is None:
                self.summary = _summary(*totals)
                break
            finding = Finding(*fields)
            if self._includes_unresolved or finding.unresolved is None:
                return finding
        raise StopIteration


def _summary(
    strings: int, resolved: int, unresolved: int, blockers: list[tuple[str, int, str | None]]
) -> dict[str, Any]:
    return {
        "strings": strings,
        "resolved": resolved,
        "unresolved": unresolved,
        "blockers": [
            {"description": description, "sites": sites, "stub": stub}
            for description, sites, stub in blockers
        ],
    }


def strings(
    file: File,
    /,
    *more_files: File,
    packages: str | Iterable[str] = (),
    unresolved: bool = False,
    **options: Unpack[Options],
) -> Search:
    """Recovers the strings that an app hides, as `dexlift strings` does.

    Args:
        file: A path, or the bytes of a file. With any more, they make one class path.
        packages: Search only the classes whose names start with one of these.
        unresolved: Also give the sites at which no string could be recovered, with the reasons.
        **options: As for `Vm`. The `timeout` is for each site, and is 5 seconds by default; the
            heap is 256 MB. What the app prints goes to `sys.stderr`.

    Raises:
        OSError: A file is missing or cannot be read.
        ValueError: A file is damaged, or none holds code.
        LookupError: While iterating, if no class has one of the prefixes.
    """
    settings = Settings(options, default_output="stderr")
    inputs = [as_input(each) for each in (file, *more_files)]
    return Search(_native.Search.start(settings, inputs, list(one_or_more(packages))), unresolved)
