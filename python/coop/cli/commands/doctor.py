# SPDX-License-Identifier: GPL-3.0-or-later
"""Check the installation, and print the cure for each problem."""
import argparse
import dataclasses
import json

from ... import doctor
from ..arguments import add_json_option


def configure(parser: argparse.ArgumentParser) -> None:
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    findings = doctor.examine()
    if arguments.json:
        print(json.dumps({"findings": list(map(dataclasses.asdict, findings))}, indent=2))
    else:
        print(doctor.as_text(findings))
    return int(any(finding.status == "problem" for finding in findings))
