"""The book's configuration. `nox -s docs` builds it into docs/_build/html.

Every build runs every cell. A page runs in an empty folder of its own that holds a copy of `examples/`, so
a cell opens "examples/accounting/bookings.csv" and may write files.

A draft holds only the chosen pages, and shows references to the others as plain text:

    sphinx-build -EWq -D draft='chapters/logical*,examples/example-15' docs FOLDER
"""

import os
import sys
from importlib.resources import files
from pathlib import Path

from jupyter_client import KernelManager

import tnformal

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE / "_ext"))

project = html_title = "tnformal"
author = "The tnformal developers"
copyright = "2026"
release = tnformal.__version__

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_proof", "book"]
exclude_patterns = ["_build", "_ext"]
nitpicky = True

default_role = "literal"  # `name` in a docstring
add_module_names = False
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
maximum_signature_line_length = 80
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

myst_enable_extensions = ["amsmath", "colon_fence", "deflist", "dollarmath"]
myst_heading_anchors = 3
myst_url_schemes = ["http", "https", "source"]
smartquotes = False  # it would turn the `--` of an option into a dash

nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_show_tb = True  # a failing cell is a warning, so one build reports them all and then fails
nb_execution_timeout = 120
nb_merge_streams = True
nb_output_stderr = "error"
KernelManager.transport_encryption.default_value = "auto"  # or each kernel warns of its plain connection
os.environ["PYTHONSTARTUP"] = str(HERE / "_ext" / "kernel_startup.py")
os.environ["TNFORMAL_EXAMPLES"] = str(HERE.parent / "examples")

html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False, "use_fullscreen_button": False, "navbar_persistent": []}
html_context = {"default_mode": "auto"}
html_copy_source = False
html_domain_indices = html_use_index = False
html_css_files = ["book.css"]
# MathJax comes from this package's files, so the book needs no network.
html_static_path = ["_static", str(files("sphinx-mathjax-offline") / "static")]
mathjax_path = "mathjax/tex-chtml.js"
# Without these, MathJax reports an unknown macro as an error, which `nox -s browser` finds.
mathjax3_config = {"tex": {"packages": {"[-]": ["noundefined", "autoload", "require"]}}}
