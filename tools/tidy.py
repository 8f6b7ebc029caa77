# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs clang-tidy on the files named, from the project's root and after a build."""
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FOLDER = Path("build/tidy").resolve()
#: In C++ these spend minutes inside the standard library and GNU Radio.
SLOW_IN_CXX = "-clang-analyzer-*,-bugprone-reserved-identifier,-bugprone-stringview-nullptr"


def commands() -> dict[Path, str]:
    """One for each file (a kernel's is its widest build), without the flags that only GCC knows."""
    found: dict[Path, str] = {}
    for entry in json.loads(Path("build/compile_commands.json").read_text()):
        path, command = Path(entry["file"]).resolve(), entry["command"]
        if "-fsanitize" not in command and (path not in found or "COOP_BUILD_AVX512" in command):
            found[path] = re.sub(r" -(fcx-limited-range|fno-semantic-interposition)", "", command)
    return found


def joined(tests: list[Path]) -> Path:
    """The tests as one file, a namespace each: most of their cost is in the headers they share."""
    includes = [line for test in tests
                for line in re.findall(r"^#include .*", test.read_text(), re.MULTILINE)]
    bodies = [f'namespace test_{index} {{\n#include "{test}" // NOLINT\n}}'
              for index, test in enumerate(tests)]
    path = FOLDER / "tests.cc"
    path.write_text("\n".join([*dict.fromkeys(includes), *bodies, ""]))
    return path


def passes(path: Path) -> bool:
    options = [f"--checks={SLOW_IN_CXX}"] if path.suffix == ".cc" else []
    done = subprocess.run(["clang-tidy", "--quiet", "--extra-arg=-fno-caret-diagnostics", "-p",
                           FOLDER, *options, path], capture_output=True, text=True)
    print(re.sub(r".* warnings? generated\.\n", "", done.stdout + done.stderr), end="", flush=True)
    return done.returncode == 0


def main() -> int:
    FOLDER.mkdir(exist_ok=True)
    known = commands()
    files = [Path(name).resolve() for name in sys.argv[1:]]
    tests = [path for path in files if path.match("lib/*/qa_*.cc")]
    if tests:
        whole = joined(tests)
        known[whole] = f"{known[tests[0]].split(' -o ')[0]} -c {whole.name}"
        files = [whole, *(path for path in files if path not in tests)]
    (FOLDER / "compile_commands.json").write_text(json.dumps(
        [{"directory": str(FOLDER), "file": str(path), "command": command}
         for path, command in known.items()]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(passes, files))) else 1


if __name__ == "__main__":
    sys.exit(main())
