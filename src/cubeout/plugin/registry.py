"""The set of plugins in use."""

import os
import re
import threading
import warnings
from collections.abc import Iterable, Mapping
from importlib import import_module
from types import MappingProxyType, ModuleType
from typing import TYPE_CHECKING, Any

import attrs
import pluggy

from cubeout.constraints.base import Constraint
from cubeout.model.errors import PluginError, PluginWarning, suggest
from cubeout.plugin import hooks
from cubeout.plugin.format import Format
from cubeout.plugin.strategy import Strategy

if TYPE_CHECKING:
    from importlib.metadata import Distribution

    import click

#: Our own plugins. They use the same hooks as anyone's, and come first.
_BUILT_IN = (
    "cubeout.api.builtin",
    "cubeout.strategies.partition",
    "cubeout.strategies.exact",
    "cubeout.formats.cargo",
    "cubeout.reports",
)
_HOOKS = [name for name in vars(hooks) if name.startswith("cubeout_")]


def _warn(message: str, cause: BaseException | None = None) -> None:
    warning = PluginWarning(message)
    warning.__cause__ = cause
    warnings.warn(warning, stacklevel=3)


def _checked(kind: str, item: Any) -> Any:
    """Return what a hook gave, ready for use, or raise TypeError."""
    if kind == "commands":
        import click

        base: type = click.Command
    else:
        base = {"strategies": Strategy, "constraints": Constraint, "formats": Format}[kind]
    if kind == "constraints":
        if not (isinstance(item, type) and issubclass(item, base) and attrs.has(item)):
            raise TypeError(f"{item!r} is not an attrs subclass of Constraint")
    elif isinstance(item, type) and issubclass(item, base):
        item = item()
    elif not isinstance(item, base):
        raise TypeError(f"{item!r} is not a {base.__name__}")
    if not isinstance(getattr(item, "name", None), str):
        raise TypeError(f"{item!r} has no name")
    if isinstance(item, Strategy) and not (item.options is None or attrs.has(item.options)):
        raise TypeError(f"the options of {item.name} are not an attrs class")
    if isinstance(item, Format) and isinstance(item.suffixes, str):
        raise TypeError(f'the suffixes of {item.name} must be a tuple: ("{item.suffixes}",)')
    return item


def _canonical(name: str) -> str:
    """Return a plugin's name as pip compares it: case, "-", "_" and "." make no difference."""
    return re.sub(r"[-_.]+", "-", name).lower()


def _rebuilt(added: list[tuple[Any, str]], blocked: frozenset[str]) -> "Registry":
    registry = Registry(installed=False, blocked=blocked)
    for plugin, name in added:
        if plugin is None:
            registry._load_installed()
        else:
            registry.register(import_module(plugin) if isinstance(plugin, str) else plugin, name)
    return registry


class Registry:
    """The strategies, constraints, formats and commands that plugins add.

    A host program may build its own and pass it as ``registry``. It always holds the built-ins.
    It pickles as its recipe, so another process loads the same plugins by their names.

    Parameters
    ----------
    plugins
        More modules or objects that implement hooks.
    installed
        Whether to load the plugins installed under the entry-point group ``cubeout``.
        One that fails is a :class:`PluginWarning`, and the rest go on.
    blocked
        Names of entry points or of their distributions, which are not imported; or of strategies,
        formats and commands, which are left out.

    Examples
    --------
    >>> from cubeout import Registry
    >>> registry = Registry(installed=False, blocked=["exact"])
    >>> sorted(registry.strategies)
    ['beam', 'partition']
    """

    def __init__(
        self, plugins: Iterable[object] = (), *, installed: bool = True, blocked: Iterable[str] = ()
    ) -> None:
        self._manager = pluggy.PluginManager(hooks.GROUP)
        self._manager.add_hookspecs(hooks)
        self._blocked = frozenset([blocked] if isinstance(blocked, str) else blocked)
        self._found: dict[str, Mapping[str, Any]] = {}
        #: By kind, the plugin that gave each name.
        self._owners: dict[str, dict[str, str]] = {}
        self._distributions: dict[str, Distribution | None] = {}
        self._lock = threading.RLock()
        #: What was added, in order: a module's name, an object, or None for those installed.
        self._recipe: list[tuple[Any, str]] = []
        for name in _BUILT_IN:
            self._add(import_module(name), name)
        for plugin in plugins:
            self.register(plugin)
        if installed:
            self._load_installed()

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self._recipe, self._blocked)

    def register(self, plugin: object, name: str | None = None) -> None:
        """Add a module or an object that implements hooks, or raise :class:`PluginError`."""
        name = name or getattr(plugin, "__name__", None) or type(plugin).__name__
        with self._lock:
            self._add(plugin, name)
            self._recipe.append(
                (plugin.__name__ if isinstance(plugin, ModuleType) else plugin, name)
            )

    def _add(self, plugin: object, name: str) -> None:
        with self._lock:
            if self._manager.is_registered(plugin):
                return
            self._check_hooks(plugin, name)
            if self._manager.has_plugin(name):
                name = f"{name} ({len(self._manager.list_name_plugin())})"
            try:
                self._manager.register(plugin, name)
            except pluggy.PluginValidationError as error:
                if self._manager.is_registered(plugin):  # Older pluggy leaves it half in.
                    self._manager.unregister(plugin)
                raise PluginError(f"plugin {name}: {' '.join(str(error).split())}.") from None
            self._found.clear()

    def _check_hooks(self, plugin: object, name: str) -> None:
        """Raise PluginError for a hook that would never be called."""
        for attribute in dir(plugin):
            marks = self._manager.parse_hookimpl_opts(plugin, attribute)
            if marks is None:
                if attribute in _HOOKS:
                    raise PluginError(f"plugin {name}: {attribute} lacks @cubeout.hookimpl.")
            elif not marks.get("optionalhook"):
                hook = marks.get("specname") or attribute
                if hook not in _HOOKS:
                    hint = suggest(hook, _HOOKS)
                    raise PluginError(f"plugin {name}: {hook} is not a hook. {hint}")

    def _load_installed(self) -> None:
        from importlib.metadata import entry_points

        self._recipe.append((None, ""))
        blocked = set(map(_canonical, self._blocked))
        # pluggy's own loader stops at the first plugin that fails.
        for entry in sorted(entry_points(group=hooks.GROUP), key=lambda entry: entry.name):
            if _canonical(entry.name) in blocked or (
                blocked and entry.dist and _canonical(entry.dist.name) in blocked
            ):
                continue
            try:
                self._add(entry.load(), entry.name)
                self._distributions[entry.name] = entry.dist
            except PluginError as error:
                _warn(f"{error} It is left out.")
            except (Exception, SystemExit) as error:
                _warn(f"plugin {entry.name} failed to load: {type(error).__name__}: {error}", error)

    def _collect(self, kind: str) -> Mapping[str, Any]:
        with self._lock:
            if kind not in self._found:
                self._found[kind] = MappingProxyType(self._call(kind))
            return self._found[kind]

    def _in_turn(self, kind: str) -> list[pluggy.HookImpl]:
        """Return a hook's implementations: ours, then `tryfirst`, plain and `trylast`."""
        added = [name for name, _ in self._manager.list_name_plugin()]

        def turn(hook: pluggy.HookImpl) -> tuple[bool, bool, bool, int]:
            ours = isinstance(hook.plugin, ModuleType) and hook.plugin.__name__.startswith(
                "cubeout."
            )
            return not ours, not hook.tryfirst, hook.trylast, added.index(hook.plugin_name)

        return sorted(getattr(self._manager.hook, f"cubeout_{kind}").get_hookimpls(), key=turn)

    def _rules(self) -> Iterable[type[Constraint]]:
        return self.constraints.values()

    def _call(self, kind: str) -> dict[str, Any]:
        """Call a hook plugin by plugin, so that a failure has a name and stops no other."""
        found: dict[str, Any] = {}
        owners = self._owners[kind] = {}
        offered = {"rules": self._rules}
        for hook in self._in_turn(kind):
            try:
                result = hook.function(*(offered[name] for name in hook.argnames)) or ()
                given = result if isinstance(result, Iterable) else [result]
                items = [_checked(kind, item) for item in given]
            except (Exception, SystemExit) as error:
                _warn(
                    f"plugin {hook.plugin_name} failed in cubeout_{kind}: "
                    f"{type(error).__name__}: {error}",
                    error,
                )
                continue
            for item in items:
                if item.name in found:
                    _warn(
                        f'plugin {hook.plugin_name}: the name "{item.name}" is already in use by '
                        f"{owners[item.name]}, which keeps it"
                    )
                elif kind == "constraints" or item.name not in self._blocked:
                    found[item.name], owners[item.name] = item, hook.plugin_name
        return found

    @property
    def strategies(self) -> Mapping[str, Strategy]:
        """The strategies by name."""
        return self._collect("strategies")

    @property
    def constraints(self) -> Mapping[str, type[Constraint]]:
        """The constraint classes by name."""
        return self._collect("constraints")

    @property
    def formats(self) -> Mapping[str, Format]:
        """The formats by name."""
        return self._collect("formats")

    @property
    def commands(self) -> "Mapping[str, click.Command]":
        """The commands by name."""
        return self._collect("commands")


def origins(registry: Registry, kind: str) -> dict[str, str]:
    """Return where each name of a kind comes from: its plugin, with the version if it has one."""
    from importlib.metadata import distributions

    ours = next(iter(distributions(name="cubeout")), None)
    found = {}
    for name in registry._collect(kind):
        plugin = registry._owners[kind][name]
        source = ours if plugin in _BUILT_IN else registry._distributions.get(plugin)
        found[name] = f"{source.name} {source.version}" if source else plugin
    return found


def blocked_by_environment() -> list[str]:
    """Return the names in ``CUBEOUT_BLOCK``, which commas separate."""
    return os.environ.get("CUBEOUT_BLOCK", "").replace(",", " ").split()


_default: list[Registry] = []
_default_lock = threading.RLock()


def registry_or_default(registry: Registry | None) -> Registry:
    """Return `registry`, or the one of the installed plugins, which is loaded once."""
    if registry is not None:
        return registry
    with _default_lock:
        if not _default:
            _default.append(Registry(blocked=blocked_by_environment()))
        return _default[0]
