"""The modules of a user's that their file imports. Each load of the file reads them anew.

Left to itself, Python would hand the file an earlier text of a helper: from ``sys.modules``, or
from a ``.pyc`` file, which does not notice an edit of the same length within the same second.
"""

import importlib
import linecache
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from threading import RLock
from types import CodeType, ModuleType

from oske.game.user_files import is_users
from oske_proofs.trusted.loading import collecting

#: Python has one table of modules and one search path, so files are loaded one at a time.
_LOADING = RLock()
#: What the last load added to those two. It stays until the next, for imports inside functions.
_last_modules: dict[str, ModuleType] = {}
_last_folders: list[str] = []


@cache
def _has_installed_packages(folder: Path) -> bool:
    return any(folder.glob("*.dist-info"))


def is_helper(spec: ModuleSpec | None) -> bool:
    """Whether the module is Python source of the user's, and no part of a library."""
    if spec is None or type(spec.loader) not in (SourceFileLoader, _HelperLoader):
        return False
    if not spec.origin or not is_users(spec.origin):
        return False
    # A library may be installed in any folder, as by pip install --target.
    depth = spec.name.count(".") + (spec.submodule_search_locations is not None)
    folders = Path(spec.origin).parents
    return depth >= len(folders) or not _has_installed_packages(folders[depth])


class _HelperLoader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        linecache.cache.pop(self.path, None)
        return self.source_to_code(self.get_data(self.path), self.path)

    def exec_module(self, module: ModuleType) -> None:
        # A theorem that a helper module states counts for the user's file only if that imports it
        # by name.
        with collecting():
            super().exec_module(module)


class _HelperFinder:
    """Finds what Python would find, and has a helper compiled from its source."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        for finder in sys.meta_path:
            if isinstance(finder, _HelperFinder) or not hasattr(finder, "find_spec"):
                continue
            if spec := finder.find_spec(name, path, target):
                if is_helper(spec):
                    spec.loader = _HelperLoader(name, str(spec.origin))
                return spec
        return None


def _imported_helpers() -> dict[str, ModuleType]:
    """With the packages that they lie in, which hold them as attributes."""
    modules = {name: each for name, each in sys.modules.copy().items() if type(each) is ModuleType}
    specs = {name: vars(module).get("__spec__") for name, module in modules.items()}
    packages = {name.partition(".")[0] for name, spec in specs.items() if is_helper(spec)}
    packages -= {"__main__"}
    return {
        name: module
        for name, module in modules.items()
        if name.partition(".")[0] in packages
        and (is_helper(specs[name]) or not vars(module).get("__file__"))
    }


def _undo_last_load() -> None:
    for name, module in _last_modules.items():
        if sys.modules.get(name) is module:
            del sys.modules[name]
    for folder in _last_folders:
        with suppress(ValueError):
            sys.path.remove(folder)


def callers_search_path() -> list[str]:
    """``sys.path`` as the next load will find it."""
    with _LOADING:
        return [folder for folder in sys.path if folder not in _last_folders]


@contextmanager
def fresh_helpers(file: str) -> Iterator[None]:
    """Surrounds the load of a file. The caller's own imports are back in place afterwards."""
    with _LOADING:
        _undo_last_load()
        callers_modules, callers_folders = _imported_helpers(), list(sys.path)
        for name in callers_modules:
            del sys.modules[name]
        # It comes last, so that a neighbour named random.py does not shadow the library.
        with suppress(OSError, ValueError):
            folder = str(Path(file).resolve().parent)
            if folder not in sys.path:
                sys.path.append(folder)
        importlib.invalidate_caches()
        finder = _HelperFinder()
        sys.meta_path.insert(0, finder)
        try:
            yield
        finally:
            sys.meta_path.remove(finder)
            _last_modules.clear()
            _last_modules.update(_imported_helpers())
            _last_folders[:] = [each for each in sys.path if each not in callers_folders]
            sys.modules.update(callers_modules)
