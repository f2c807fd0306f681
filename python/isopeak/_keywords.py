"""Turns the keywords of a call on one molecule into a request, in a fraction of a small molecule's time.

Python takes longer to fill in two dozen defaults, and to look through them, than the library takes for the peaks. So such
a function is only declared, for its signature and its help. What runs in its place sees just the keywords that were given.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from . import _bridge, _signals
from ._library import encode
from ._options import flags, text_of

Declared = TypeVar("Declared", bound=Callable[..., Any])
# Makes the result from the molecule, the options, and what `_bridge.cross` returns.
Finish = Callable[[str, list[str], bytearray, bool, object], Any]

_MAX_SPELLINGS = 64  # more sets of keywords than a loop takes turns with
_MAX_START = 1 << 10  # bytes
_PLAIN = frozenset({str, int, float, bool, type(None)})


def answered_by(operation: str, finish: Finish) -> Callable[[Declared], Declared]:
    """Gives a declared function its body.

    The given keywords are spelled by `flags`, in the order of the signature. The library has the defaults of the others.
    """

    def decorate(declared: Declared) -> Declared:
        spellings: dict[tuple[Any, ...], tuple[list[str], bytes]] = {}
        # A loop passes the very same objects each time, which is quicker to see than that they are equal.
        latest: tuple[dict[str, Any], list[str], bytes] = {}, [], encode([operation, "", ""])
        places = {name: place for place, name in enumerate(declared.__kwdefaults__ or {})}

        def spell(given: dict[str, Any]) -> tuple[list[str], bytes]:
            nonlocal latest
            key = (*given.items(), *map(type, given.values()))  # 1, 1.0 and True are equal, but are spelled differently
            try:
                spelling = spellings.get(key)
            except TypeError:  # a list or a dict
                spelling = None
            if spelling is not None:
                latest = given, *spelling
                return spelling
            if not given.keys() <= places.keys():
                declared("", **given)  # raises Python's own TypeError
            options = flags({name: given[name] for name in sorted(given, key=places.__getitem__)})
            start = encode([operation, *options, "", ""])
            if len(start) <= _MAX_START and _is_settled(given, options):
                if len(spellings) >= _MAX_SPELLINGS:
                    spellings.clear()
                spellings[key] = options, start
            return options, start

        @functools.wraps(declared)
        def function(molecule: str, **given: Any) -> Any:
            keywords, options, start = latest
            if not _bridge.are_identical(given, keywords):
                options, start = spell(given)
            if type(molecule) is str and "\0" not in molecule:
                text = molecule.encode("utf-8", "replace")
            else:
                text = encode([text_of(molecule)])
            try:
                message, is_quiet, loan = _bridge.cross(start + text)
            finally:  # Ctrl-C is raised as the call returns
                if _signals.raised:
                    _signals.raise_pending()
            return finish(molecule, options, message, is_quiet, loan)

        return cast(Declared, function)

    return decorate


def _is_settled(given: dict[str, Any], options: list[str]) -> bool:
    """Tells whether equal keywords will always be spelled so.

    The values must be unable to change, and be spelled as themselves: a path that stands for its file's bytes is not.
    """
    values = given.values()
    if not _PLAIN.issuperset(map(type, values)):
        return False
    texts = set(map(str, values))
    return texts.issuperset(options[1::2]) and texts.isdisjoint(("0.0", "-0.0"))  # the two zeros are one key
