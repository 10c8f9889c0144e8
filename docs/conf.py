"""Build the manual into a site: `sphinx-build -W -E docs site`. It needs dueline to be installed."""

import re
from pathlib import Path

from sphinx.application import Sphinx

import dueline

project = html_title = "dueline"
release = dueline.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_heading_anchors = 4  # GitHub's own, so that a link to a heading works there and here
default_role = "py:obj"  # in a docstring, `Problem` is a link, and what names nothing is plain code
highlight_language = "none"
smartquotes_action = "D"  # dashes only, since quotes in a docstring are those of Python

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings say it in words, and NumPy's types fill lines when spelled out
autodoc_preserve_defaults = True
napoleon_use_param = False  # so that arguments which share an explanation stay together
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = html_copy_source = False


def add_sidebar(app: Sphinx, page: str, source: list[str]) -> None:
    """Give the front page the groups of contents.md. A page that is in none of them fails the build."""
    if page != "index":
        return
    app.env.note_dependency("contents.md")
    source[0] += "\n```{toctree}\n:hidden:\n\ncontents\n```\n"
    for group in Path(app.srcdir, "contents.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        caption = group.partition("\n")[0]
        if entries := re.findall(r"(?m)^\| \[(.+?)\]\((.+?)\.md\)", group):
            listed = "\n".join(f"{title.replace('`', '')} <{name}>" for title, name in entries)
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{listed}\n```\n"


def skip_tuple_fields(app: Sphinx, kind: str, name: str, member: object, *_: object) -> bool | None:
    """A named tuple's own docstring explains its fields."""
    return (member.__doc__ or "").startswith("Alias for field number") or None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", skip_tuple_fields)
    app.connect("source-read", add_sidebar)
