"""Makes the search find Korean words, and put the glossary's definitions first."""

import re
from itertools import combinations

from docutils import nodes
from sphinx import addnodes
from sphinx.search.en import SearchEnglish

_HANGUL = re.compile("[가-힣]")


class EnglishAndKorean(SearchEnglish):
    """Korean joins nouns and particles without spaces, so every part of a word is indexed.

    A search for 소진 then finds 기금소진은. A part has at least two letters.
    """

    def split(self, input):
        words = super().split(input)
        parts = [
            word[start:end]
            for word in words
            if _HANGUL.search(word)
            for start, end in combinations(range(len(word) + 1), 2)
            if end - start >= 2 and _HANGUL.search(word[start:end])
        ]
        return words + parts


def index_the_glossary(app, tree):
    """Each term in bold becomes an entry of the index, which leads straight to its row."""
    if app.env.docname != "docs/glossary":
        return
    for number, term in enumerate(list(tree.findall(nodes.strong))):
        anchor = f"term-{number}"
        term["ids"].append(anchor)
        names = re.split(", (?:or )?", term.astext())
        entries = [("single", name, anchor, "main", None) for name in names]
        tree.append(addnodes.index(entries=entries))


def setup(app):
    app.connect("doctree-read", index_the_glossary)
    app.add_search_language(EnglishAndKorean)
