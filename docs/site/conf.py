"""Sphinx's settings for `make docs`. The source folder is the repository's root."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "kpension"
extensions = ["myst_parser", "github_pages", "python_entries", "better_search", "korean_font"]

root_doc = "docs/index"
include_patterns = ["README*.md", "docs/**.md", "panel_data/README.md"]
# These hold no pages, and are slow to walk through.
exclude_patterns = [".*", "output", "src", "tests"]

# Headings get the anchors that GitHub gives them.
myst_heading_anchors = 6
myst_enable_extensions = ["html_image"]
# Dashes only, since curly quotes would spoil the values that a reader copies.
smartquotes_action = "D"
highlight_language = "text"
# In a docstring, `simulate` links to that function. Anything else in backticks is plain code.
default_role = "py:obj"
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "The kpension manual"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_extra_path = ["root"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False
# A browser does not let a page on disk read other pages, which excerpts would need.
html_show_search_summary = False
