"""The site. Its root is the repository's, so that the notebooks and CONTRIBUTING.md are in it."""

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

import exactapp

project, release = "exactapp", exactapp.__version__
root_doc = "docs/index"
include_patterns = ["docs/**", "notebooks/*.ipynb", "CHANGES.rst", "CONTRIBUTING.md"]
exclude_patterns = ["docs/_*", "**/.ipynb_checkpoints"]
templates_path = [str(Path(__file__).resolve().parent / "_templates")]
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
]

myst_enable_extensions = ["deflist", "dollarmath"]
myst_heading_anchors = 4
nb_execution_mode = "off"  # the tests run the notebooks, and compare them with their stored output
nb_mime_priority_overrides = [("html", "text/markdown", 35)]
nb_render_markdown_format = "myst"
myst_mathjax_classes = "math|text_html"  # a table of symbolic results has its formulas in $ signs
mathjax3_config = {"tex": {"inlineMath": [["\\(", "\\)"], ["$", "$"]]}}

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # written out, the aliases of exactapp.typing fill several lines each
autosummary_ignore_module_all, autosummary_imported_members = False, True
napoleon_google_docstring = napoleon_use_param = False

html_theme = "furo"
html_title = f"exactapp {release}"
html_static_path = ["_static"]
html_extra_path = ["_entry"]
html_css_files = ["site.css"]
html_show_copyright = html_copy_source = False


class LinkPublicNames(SphinxTransform):
    """Makes a name in backquotes, such as `period_bias`, a link to its page in the reference."""

    default_priority = 500

    def apply(self):
        for literal in list(self.document.findall(nodes.literal)):
            name = literal.astext().removeprefix("ea.").partition("(")[0]
            is_public = name.partition(".")[0] in {*dir(exactapp)} and not name.startswith("_")
            if name in exactapp.results.__all__ and not is_public:
                name, is_public = f"results.{name}", True
            if is_public and not isinstance(literal.parent, addnodes.pending_xref | nodes.title):
                target = f"exactapp.{name}"
                link = addnodes.pending_xref(refdomain="py", reftype="obj", reftarget=target)
                literal.replace_self(link)
                link += literal


def setup(app):
    app.add_transform(LinkPublicNames)
