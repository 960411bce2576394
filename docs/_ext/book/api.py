"""`{public-names} tnformal.logical` documents what that package's `__all__` lists."""

import inspect
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode
from sphinx.util.typing import ExtensionMetadata

import tnformal
from book.markup import ROOT, Generated
from book.sources import SCHEME


class PublicNames(Generated):
    required_arguments = 1

    def lines(self) -> Iterator[str]:
        package = import_module(self.arguments[0])
        yield package.__doc__
        # A name that the top level also has is documented there.
        above = [name for name in package.__all__ if package is not tnformal and is_top_level(package, name)]
        if above:
            yield f"\nAlso here: {', '.join(f'{{py:obj}}`~tnformal.{name}`' for name in above)}."
        yield from ["", "```{eval-rst}", f".. module:: {package.__name__}", ""]
        for name in package.__all__:
            if name not in above:
                is_class = inspect.isclass(getattr(package, name))
                yield f".. autoclass:: {name}\n   :members:\n" if is_class else f".. autofunction:: {name}\n"
        yield "```"


def is_top_level(package: object, name: str) -> bool:
    return name in tnformal.__all__ and getattr(tnformal, name) is getattr(package, name)


def source_of(domain: str, place: dict[str, str]) -> str | None:
    """Return the link to the line that defines a function or class."""
    thing = getattr(import_module(place["module"]), place["fullname"], None) if place["module"] else None
    if thing is None:  # a member, whose class has the link
        return None
    module = import_module(thing.__module__)
    # A decorator may hide the function's own code, so look for its definition in the text.
    starts = (f"def {thing.__name__}(", f"class {thing.__name__}(", f"class {thing.__name__}:")
    for number, line in enumerate(inspect.getsource(module).splitlines(), 1):
        if line.startswith(starts):
            return f"{SCHEME}{Path(module.__file__).resolve().relative_to(ROOT).as_posix()}#L-{number}"
    return None


def shorten_types(app: Sphinx, doctree: nodes.document) -> None:
    """Show a type without the module that defines it, which is internal."""
    for fields in doctree.findall(nodes.field_list):
        for reference in fields.findall(addnodes.pending_xref):
            reference[:] = [nodes.emphasis(text=reference.astext().rpartition(".")[2] or reference.astext())]


def resolve_type(
    app: Sphinx, env: BuildEnvironment, reference: addnodes.pending_xref, text: nodes.Element
) -> nodes.Element | None:
    """Link a type in a signature or docstring to its public name. One that has none stays as text."""
    if reference["refdomain"] != "py" or not reference["refdoc"].startswith("reference/api/"):
        return None
    package, _, name = reference["reftarget"].rpartition(".")
    if package.partition(".")[0] in ("", "tnformal"):
        for full_name, found in env.domains["py"].objects.items():
            if found.objtype in ("class", "exception") and full_name.endswith(f".{name}"):
                return make_refnode(app.builder, reference["refdoc"], found.docname, found.node_id, text)
    return text


def setup(app: Sphinx) -> ExtensionMetadata:
    app.setup_extension("sphinx.ext.linkcode")
    app.config.linkcode_resolve = source_of
    app.add_directive("public-names", PublicNames)
    app.connect("doctree-read", shorten_types)
    app.connect("missing-reference", resolve_type)
    return {"parallel_read_safe": True}
