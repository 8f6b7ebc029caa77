# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual: its links lead somewhere, its commands parse, and the README leads to every page."""
import re
import shlex

from ..cli.main import build_parser
from .support import ROOT, TestCase

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        yield (page.parent / target).resolve() if target else page, anchor


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)}


def commands(page):
    """The arguments of each gr_coop or ./run in a shell listing."""
    for listing in re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL):
        for line in re.findall(r"(?:gr_coop|\./run) ([^#|&\n]*)", listing.replace("\\\n", "")):
            yield shlex.split(line)


class Manual(TestCase):
    def test_commands_parse_and_their_examples_exist(self):
        parser = build_parser()
        of_run = re.findall(r"^(\w+)\)$", (ROOT / "run").read_text(), re.MULTILINE)
        shown = [(page.name, words) for page in PAGES for words in commands(page)]
        self.assertGreater(len(shown), 50)
        for name, words in shown:
            with self.subTest(page=name, command=" ".join(words)):
                for word in words:
                    self.assertTrue(not word.startswith("examples/") or (ROOT / word).exists())
                if words[0] not in (*of_run, "--version"):
                    parser.parse_args(words)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target, anchor in links(page):
                with self.subTest(page=page.name, target=target.name, anchor=anchor):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_links_to_every_page(self):
        linked = {target for target, _ in links(PAGES[0])}
        self.assertEqual(set(ROOT.glob("docs/*.md")) - linked, set())
