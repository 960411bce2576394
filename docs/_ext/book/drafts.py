"""A draft holds only the pages that match the patterns of the setting `draft`."""

from typing import Any

from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.matching import get_matching_files
from sphinx.util.typing import ExtensionMetadata


def choose_pages(app: Sphinx, config: Config) -> None:
    if not config.draft:
        return
    patterns = [pattern.removesuffix(".md") + end for pattern in config.draft for end in (".md", "/**.md")]
    chosen = sorted(get_matching_files(app.srcdir, patterns, config.exclude_patterns))
    if not chosen:
        raise ConfigError(f"no page matches {', '.join(config.draft)}")
    config.include_patterns = chosen
    config.root_doc = min(chosen, key=lambda page: not page.endswith("index.md")).removesuffix(".md")
    config.suppress_warnings = [*config.suppress_warnings, "toc"]


class UnlinkOtherPages(SphinxPostTransform):
    default_priority = 5  # before references are resolved

    def run(self, **options: Any) -> None:
        if self.config.draft:
            for reference in list(self.document.findall(addnodes.pending_xref)):
                if reference["reftarget"] not in getattr(self.env, "proof_list", {}):
                    reference.replace_self(reference.children)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_config_value("draft", [], "env")
    app.connect("config-inited", choose_pages)
    app.add_post_transform(UnlinkOtherPages)
    return {"parallel_read_safe": True}
