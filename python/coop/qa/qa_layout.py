# SPDX-License-Identifier: GPL-3.0-or-later
"""The package's structure: no import cycles, drivers that name no scheme, and old import paths."""
import ast
import dataclasses
import graphlib
import importlib
import re
from unittest import mock

from .. import BadInput, bench, catalog, moved, registry, reproduce
from ..air import schemes
from ..cli.main import build_parser
from .support import ROOT, TestCase

PACKAGE = ROOT / "python/coop"
DRIVERS = ("air", "bench", "cli", "generate", "radio", "reproduce", "sim", "transfer")
SCHEMES = [scheme.name for scheme in catalog.schemes()]


def import_graph():
    """What each module imports, inside functions and for annotations too."""
    paths = {}
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        paths[".".join(parts).removesuffix(".__init__")] = path

    def imported(path):
        folder = path.relative_to(PACKAGE.parent).parent.parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name.removeprefix("gnuradio.") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                start = folder[:len(folder) + 1 - node.level] if node.level else ()
                base = ".".join(filter(None, [*start, node.module])).removeprefix("gnuradio.")
                for alias in node.names:
                    name = f"{base}.{alias.name}"
                    # A compiled module has only its .pyi here.
                    is_module = name in paths or (PACKAGE / f"{alias.name}.pyi").exists()
                    yield name if is_module else base

    return {name: set(imported(path)) & set(paths) for name, path in paths.items()}


def module(name):
    return importlib.import_module(f"gnuradio.coop.{name}")


class Layout(TestCase):
    def test_no_imports_form_a_cycle(self):
        graph = import_graph()
        self.assertIn("coop.sim.lines", graph["coop.sim.plot"])
        graphlib.TopologicalSorter(graph).prepare()

    def test_only_tests_import_a_scheme_from_outside(self):
        for name, imported in import_graph().items():
            foreign = set(SCHEMES) - set(name.split(".")[1:2])
            if ".qa" not in name:
                self.assertEqual([other for other in imported
                                  if foreign & set(other.split(".")[1:2])], [], name)

    def test_the_drivers_name_no_scheme(self):
        word = re.compile(f"(?<![a-z])({'|'.join(SCHEMES)})(?![a-z])", re.IGNORECASE)
        for driver in DRIVERS:
            paths = list((PACKAGE / driver).rglob("*.py"))
            self.assertTrue(paths, driver)
            for path in paths:
                name = str(path.relative_to(PACKAGE))
                self.assertEqual(word.findall(f"{name} {path.read_text()}"), [], name)


class MissingParts(TestCase):
    def test_a_scheme_needs_no_python(self):
        def offered():
            return ([case.name for case in bench.all_cases()], reproduce.chosen_schemes(),
                    list(schemes.all_schemes()), build_parser().format_help())

        before = offered()
        # A user's scheme may have any name, even that of one of our modules.
        added = [dataclasses.replace(catalog.scheme("daf"), name=name)
                 for name in ("mine", "my-own.2", "errors", *DRIVERS)]
        with mock.patch.object(catalog, "schemes", return_value=catalog.schemes() + added):
            self.assertEqual(offered(), before)

    def test_nodes_need_no_demo(self):
        node = dataclasses.replace(catalog.node("daf_relay_node"), scheme="mine")
        with mock.patch.object(catalog, "nodes", return_value=[*catalog.nodes(), node]):
            scheme = schemes.find("mine")
        self.assertGreater(scheme.block("relay", {}).node.period(), 0)
        with self.assertRaisesRegex(BadInput, "mine has no demo"):
            scheme.network({}, 1)

    def test_python_alone_makes_no_scheme(self):
        with mock.patch.object(catalog, "schemes", return_value=[catalog.scheme("jbd")]):
            self.assertEqual(registry.schemes_with("paper"), ["jbd"])
            self.assertEqual(registry.parts("design_command"), {})


class OldPaths(TestCase):
    def test_a_moved_module_is_the_same_object(self):
        for old, new in moved.MOVED.items():
            self.assertIs(module(old), module(new))
            self.assertEqual(module(old).__spec__.name, f"gnuradio.coop.{new}")
        with self.assertRaises(ModuleNotFoundError):
            module("bench.cases.other")

    def test_a_split_module_has_its_names(self):
        from ..air.schemes import slotted, two_hop

        self.assertEqual([type(scheme) for scheme in slotted.SCHEMES], [slotted.Jbd, slotted.Dstsk])
        self.assertEqual(two_hop.SCHEMES, [schemes.find(name) for name in ("daf", "nssc", "ttchm")])
        self.assertIsInstance(two_hop.SCHEMES[0], two_hop.TwoHop)
