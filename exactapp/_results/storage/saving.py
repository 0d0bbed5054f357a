"""The base of everything that can be saved."""

from __future__ import annotations

from importlib import import_module

from ..paths import FilePath
from .provenance import Noted, Provenance, noted, package_version


class Storable(Noted):
    """What can be saved, and knows where it came from."""

    __slots__ = ()

    def _own_inputs(self) -> tuple[str | None, dict[str, object]]:
        """The call and its inputs, for a result of a call that is too quick to note them."""
        return None, {}

    @property
    def provenance(self) -> Provenance:
        """The ``call`` that made this, its ``inputs``, and the ``version`` of exactapp.

        ``save`` keeps it, and ``pickle`` does not.
        """
        return noted(self) or Provenance(*self._own_inputs(), package_version())

    def save(self, path: FilePath) -> None:
        """Write the whole result and its provenance as JSON, which ``load`` opens.

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "law.json")
        ...     ea.period_distribution((2, 1), 0, beta=1).save(path)
        ...     print(ea.load(path).variance)
        11/108
        """
        # The table of what can be stored lies above every result, so it is looked up only now.
        import_module("exactapp._files.storage.document").save(self, path)
