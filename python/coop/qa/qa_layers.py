# SPDX-License-Identifier: GPL-3.0-or-later
"""libcoop's folders depend on each other as docs/architecture.md says, and it hides its insides."""
import re
import subprocess

from .. import core, doctor
from .support import ROOT, TestCase

LIB = ROOT / "lib"
LIBRARY = doctor.SITE.parent / "lib" / "libcoop.so"
SCHEMES = {path.parent.name for path in LIB.glob("*/link.c")} - {"core"}
LAYERS = [{"core"}, {"channel", "modem", "fec"}, {"air", "virtual_radio"}, {"slots", "transfer"},
          SCHEMES, {"blocks"}]
#: Besides all of core, what a folder offers to the layers above it.
OFFERED = {"air/difference.h",
           "modem/fft.h", "modem/interpolator.h", "modem/spreading_params.h", "air/role.h",
           "air/two_hop.h", "slots/network.h", "slots/parameters.h", "slots/parcel.h",
           "fec/bcjr_ratios.h"}


def layer_of(folder):
    return next(index for index, folders in enumerate(LAYERS) if folder in folders)


def sources():
    return [path for path in LIB.glob("*/*.[ch]*")
            if path.parent.name != "qa" and not path.name.startswith("qa_")]


class Layers(TestCase):
    def test_a_folder_includes_only_what_lower_layers_offer(self):
        for path in sources():
            for public, folder, rest in re.findall(r'#include (?:<(coop)/|")(\w+)(/\w+\.h|\.h)',
                                                   path.read_text()):
                if folder == path.parent.name or not (LIB / folder).is_dir():
                    continue
                with self.subTest(path=str(path.relative_to(LIB)), header=folder + rest):
                    self.assertLess(layer_of(folder), layer_of(path.parent.name))
                    self.assertTrue(public or folder == "core" or folder + rest in OFFERED)

    def test_the_radio_layers_name_no_scheme(self):
        self.assertGreaterEqual(len(SCHEMES), 5)
        names = re.compile(rf"(?<![a-z])({'|'.join(SCHEMES)})(?![a-z])", re.IGNORECASE)
        self.assertEqual([path.name for path in sources() if names.search(path.read_text())
                          and path.parent.name in ("air", "slots", "transfer", "virtual_radio",
                                                   "blocks")], [])


class SharedLibrary(TestCase):
    def test_it_exports_only_what_public_headers_declare(self):
        declared = {name for header in (ROOT / "include/coop").rglob("*.h")
                    for name in re.findall(r"\w+", header.read_text())}
        exported = subprocess.check_output(["nm", "-Dj", "--defined-only", LIBRARY], text=True)
        self.assertIn("coop_version", exported.split())
        self.assertEqual(set(exported.split()) - declared, set())

    def test_its_soname_is_this_releases_own(self):
        major, minor, _ = core.version().split(".")
        self.assertIn(f"soname: [libcoop.so.{major}.{minor}]",
                      subprocess.check_output(["readelf", "-d", LIBRARY], text=True,
                                              env={"LC_ALL": "C"}))
