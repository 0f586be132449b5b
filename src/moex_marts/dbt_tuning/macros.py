"""dbt offers every macro to every model, twice. Here that costs less."""

from collections.abc import Iterable
from typing import Any

from dbt.clients.jinja import MacroGenerator
from dbt.context.macros import MacroNamespace, MacroNamespaceBuilder
from dbt.context.manifest import ManifestContext
from dbt_common.clients.jinja import BaseMacroGenerator


def offer_macros_quickly() -> None:
    MacroNamespaceBuilder.add_macros = _add_package  # type: ignore[method-assign, assignment]
    _copy_namespaces_whole()
    _keep_bound_macros()


def _add_package(builder: Any, macros: Iterable[Any], names: dict[str, Any]) -> None:
    """What a package's macros have in common is stored once, in their class."""

    class Generator(MacroGenerator):
        context, node, stack = names, builder.node, builder.thread_ctx

        def __init__(self, macro: Any) -> None:
            self.macro = macro

    generators = {macro.name: Generator(macro) for macro in macros}
    if not generators:
        return
    package = next(iter(generators.values())).macro.package_name  # type: ignore[attr-defined]
    if package in builder.internal_package_names:
        builder.internal_packages[package] = generators
        return
    builder.packages[package] = generators
    if package == builder.search_package:
        builder.locals.update(generators)
    elif package == builder.root_package:
        builder.globals.update(generators)


def _copy_namespaces_whole() -> None:
    """dbt searches all the namespaces for each name that it copies."""
    by_name: Any = ManifestContext.to_dict

    def to_dict(context: Any) -> Any:
        if type(context.namespace) is not MacroNamespace:
            return by_name(context)
        names = super(ManifestContext, context).to_dict()
        for namespace in reversed(list(context.namespace._search_order())):
            names.update(namespace)
        return names

    ManifestContext.to_dict = to_dict  # type: ignore[method-assign]


def _keep_bound_macros() -> None:
    """dbt binds a macro to its node's context again at each call."""
    bind = BaseMacroGenerator.get_macro

    def bind_once(generator: Any) -> Any:
        if "bound" not in vars(generator):
            generator.bound = bind(generator)
        return generator.bound

    BaseMacroGenerator.get_macro = bind_once  # type: ignore[method-assign, assignment]
