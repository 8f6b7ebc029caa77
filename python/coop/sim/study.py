# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a study file into the curves to measure. docs/studies.md describes the keys."""
import dataclasses
import itertools
import math
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Union

from .. import catalog, core
from ..errors import BadInput
from ..names import plain_name
from ..values import parse_number, parse_whole_number
from .curve import Reference, Role, View
from .document import Node, from_python, read_yaml
from .job import Job
from .lines import shown_references
from .loading import check_format
from .own.code import names_code
from .reference import read_references
from .result import METRICS, TOTAL, FileName
from .scenario import Scenario, StopRule
from .sweep import parse_sweep, split_list
from .text_file import one_line

MAX_CURVES = 1000
MAX_POINTS = 20_000
MAX_TARGETS = 10
MAX_REFINE = 12
MAX_TEXT = 200

_RUN_KEYS = ("scheme", "preset", "seed", "set", "sweep", "snr", "min_errors", "max_bits",
             "max_time", "min_ber", "target_ber", "refine", "streams")
_STUDY_KEYS = ("format", "title", "curves", "x", "y", "theory", "snr_label", "quick", *_RUN_KEYS)
_CURVE_KEYS = ("label", "file", "quick", *_RUN_KEYS)
_SWITCH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}

Keys = dict[str, Node]


@dataclass(frozen=True)
class Study:
    view: View
    jobs: list[Job]
    references: list[Reference] = dataclasses.field(default_factory=list)


def _caption(node: Node) -> str:
    text = "" if node.value == "" else one_line(node.text())
    if len(text) > MAX_TEXT:
        node.fail(f"{node.key} is longer than the limit of {MAX_TEXT} characters")
    return text


def _choice(node: Node, choices: list[str]) -> str:
    if plain_name(node.text()) not in choices:
        node.fail(f"{node.key}={node.text()[:60]!r} is not allowed: choose from "
                  + ", ".join(choices))
    return plain_name(node.text())


def _numbers(node: Node) -> list[float]:
    text = ", ".join(item.text() for item in node.items())
    with node.blamed():
        return parse_sweep(text)


def _number(node: Node, whole: bool = False) -> Any:
    text = node.text()
    unit = core.UNIT_SECOND if plain_name(node.key) == "max_time" else core.UNIT_NONE
    with node.blamed():
        return parse_whole_number(text) if whole else float(parse_number(text, unit))


def _check_rate(node: Node, rate: float) -> float:
    if not 0 < rate < 1:
        node.fail(f"{node.key}={rate:g} is not allowed: it must be in (0, 1)")
    return rate


def _stop_rule(keys: Keys) -> StopRule:
    stop = StopRule()
    for name in ("min_errors", "max_bits", "max_time"):
        if name in keys:
            value = _number(keys[name], whole=name != "max_time")
            try:
                stop = dataclasses.replace(stop, **{name: value})
            except BadInput as error:
                keys[name].fail(str(error))
    return stop


def _sweep_values(node: Node, parameter: catalog.Parameter) -> list[tuple[str, Node]]:
    """Each value with its part of the label."""
    if isinstance(node.value, dict) and node.value:
        return [(_caption(Node(name, value.where, "a name")), value)
                for name, value in node.value.items()]
    values: list[Node] = []
    for item in node.items():
        if parameter.kind in ("ints", "reals", "text", "string"):
            values.append(item)
            continue
        text = item.text()
        with item.blamed():
            parts = split_list(text)
        for part in parts:
            one = Node(part, item.where, node.key)
            texts = [f"{number:.15g}" for number in _numbers(one)] if ":" in part else [one.text()]
            values += [Node(text.lower(), item.where, node.key) for text in texts]
            if len(values) > MAX_CURVES:
                node.fail(f"a study has at most {MAX_CURVES} curves, with its sweeps expanded")
    return [(one_line(f"{parameter.name}={value.joined()}"), value) for value in values]


def _named_scenario(node: Node, folder: Path) -> Scenario:
    name = node.text()
    if not names_code(name):
        return Scenario(_choice(node, [scheme.name for scheme in catalog.schemes()]))
    with node.blamed():
        return Scenario(str(folder / os.path.expanduser(name)))


class _CurveKeys:
    """One entry of `curves` on top of the study's own keys, and the jobs that it stands for."""

    def __init__(self, place: Node, layers: list[Keys], folder: Path) -> None:
        self._place, self._folder = place, folder
        self._keys = {name: node for layer in layers for name, node in layer.items()}
        if "scheme" not in self._keys:
            place.fail("scheme is missing: choose from "
                       + ", ".join(scheme.name for scheme in catalog.schemes()))
        self._named = _named_scenario(self._keys["scheme"], folder)
        with self._keys["scheme"].blamed():
            self._scheme = self._named.info
        self._fixed: Keys = {}
        self._swept: Keys = {}
        for layer in layers:
            self._add_parameters(layer)

    def _add_parameters(self, layer: Keys) -> None:
        fixed, swept = (layer[key].entries(self._scheme.parameters, "parameter")
                        if key in layer else {} for key in ("set", "sweep"))
        for name in fixed.keys() & swept.keys():
            swept[name].fail(f"{name} is under both set and sweep")
        self._fixed = {name: n for name, n in {**self._fixed, **fixed}.items() if name not in swept}
        self._swept = {name: n for name, n in {**self._swept, **swept}.items() if name not in fixed}

    def _scenario(self) -> Scenario:
        keys = self._keys
        preset = _choice(keys["preset"], ["paper", "best"]) if "preset" in keys else "paper"
        seed = _number(keys["seed"], whole=True) if "seed" in keys else Scenario.seed
        try:
            return dataclasses.replace(self._named, preset=preset, seed=seed)
        except BadInput as error:
            keys["seed"].fail(str(error))

    def _role(self, name: str) -> Role:
        keys = self._keys
        targets = _numbers(keys["target_ber"]) if "target_ber" in keys else []
        if len(targets) > MAX_TARGETS:
            keys["target_ber"].fail(f"a curve has at most {MAX_TARGETS} targets")
        streams = keys["streams"].joined().lower().split(",") if "streams" in keys else [TOTAL]
        return Role(name, {}, tuple(dict.fromkeys(map(str.strip, streams))),
                    tuple(_check_rate(keys["target_ber"], target) for target in targets))

    def _template(self, name: str) -> Job:
        keys = self._keys
        snr = _numbers(keys["snr"]) if "snr" in keys else []
        min_ber = _check_rate(keys["min_ber"], _number(keys["min_ber"])) if "min_ber" in keys else 0
        refine = _number(keys["refine"], whole=True) if "refine" in keys else 0
        if not 0 <= refine <= MAX_REFINE:
            keys["refine"].fail(f"refine={refine} is not allowed: it must be in [0, {MAX_REFINE}]")
        if refine and "target_ber" not in keys:
            keys["refine"].fail("refine needs target_ber")
        return Job(self._scenario(), tuple(dict.fromkeys(snr)), _stop_rule(keys), self._role(name),
                   min_ber, refine)

    def jobs(self, name: str) -> Iterator[tuple[Job, Keys]]:
        """Each job with the places of its values."""
        template = self._template(name)
        axes = [_sweep_values(node, self._scheme.parameters[parameter])
                for parameter, node in self._swept.items()]
        if math.prod(map(len, axes)) > MAX_CURVES:
            self._keys["sweep"].fail(f"a study has at most {MAX_CURVES} curves, with its sweeps "
                                     "expanded")
        for values in itertools.product(*axes):
            nodes = {**self._fixed, **{key: node for key, (_, node) in zip(self._swept, values)}}
            settings = {key: node.joined() for key, node in nodes.items()}
            settings |= {key: str(self._folder / path) for key, path in settings.items()
                         if path and template.scenario.names_a_file(key)}
            scenario = dataclasses.replace(template.scenario, settings=settings)
            swept = {key: label for key, (label, _) in zip(self._swept, values)}
            job = dataclasses.replace(
                template, scenario=scenario,
                snr_db=template.snr_db or tuple(scenario.default_snr()),
                role=dataclasses.replace(template.role, swept=swept))
            yield job, {"": self._place, "snr_db": self._keys.get("snr", self._place),
                        "streams": self._keys.get("streams", self._place), **nodes}

    def default_name(self, own: Keys) -> str:
        """What the entry itself changes."""
        parts = [own[key].text().lower() for key in ("scheme", "preset") if key in own]
        if "set" in own:
            parts += [f"{name}={node.joined().lower()}" for name, node
                      in own["set"].entries(self._scheme.parameters, "parameter").items()]
        if "seed" in own:
            parts.append(f"seed={own['seed'].text()}")
        return one_line(" ".join(parts)) or ("" if self._swept else self._scenario().preset)


def _layers(keys: Keys, quick: bool) -> list[Keys]:
    faster = keys["quick"].entries(_RUN_KEYS) if "quick" in keys else {}
    return [keys, faster] if quick else [keys]


def _expand(root: Node, keys: Keys, quick: bool, folder: Path) -> list[tuple[Job, Keys]]:
    found: dict[str, tuple[Job, Keys]] = {}
    points = 0
    for entry in keys["curves"].items() if "curves" in keys else [Node("", root.where)]:
        if "curves" in keys and entry.value == "":
            entry.fail("a curve is empty")
        own = entry.entries(_CURVE_KEYS)
        if "file" in own:
            continue
        shared, specific = _layers(keys, quick), _layers(own, quick)
        curve = _CurveKeys(entry, [shared[0], specific[0], *shared[1:], *specific[1:]], folder)
        name = (_caption(own["label"]) if "label" in own else "") or curve.default_name(own)
        for job, places in curve.jobs(name):
            if job.role.label in found:
                entry.fail(f"two curves have the label {job.role.label!r}")
            found[job.role.label] = job, places
            points += len(job.snr_db) + job.refine * len(job.role.target_ber)
            if len(found) > MAX_CURVES or points > MAX_POINTS:
                entry.fail(f"a study has at most {MAX_CURVES} curves and {MAX_POINTS} points, with "
                           "its sweeps expanded")
    if not found:
        keys["curves"].fail("no curve is simulated: `gr_coop plot` draws files alone")
    return list(found.values())


def _references(keys: Keys, view: View, folder: Path) -> list[Reference]:
    found: list[Reference] = []
    for entry in keys["curves"].items() if "curves" in keys else ():
        own = entry.entries(_CURVE_KEYS)
        if "file" not in own:
            continue
        for name in own.keys() - {"file", "label"}:
            own[name].fail(f"a curve from a file takes a label, but no {name}")
        path = folder / os.path.expanduser(own["file"].text())
        label = _caption(own["label"]) if "label" in own else one_line(path.stem)
        with own["file"].blamed():
            found += shown_references(read_references(path, label), view)
        if len(found) > MAX_CURVES or sum(len(curve.rate) for curve in found) > MAX_POINTS:
            entry.fail(f"a study's files have at most {MAX_CURVES} curves and {MAX_POINTS} points")
    return found


def _check(job: Job, places: Keys) -> None:
    """Lets libcoop judge the values, and blames the first that its message names."""
    try:
        job.check()
    except BadInput as error:
        words = re.findall(r"\w+", str(error).replace("matrix file", "matrix_file"))
        named = next((word for word in words if word in places), "")
        places[named].fail(str(error))


def _view(keys: Keys, jobs: list[Job]) -> View:
    everywhere = [name for name in jobs[0].role.swept if all(name in j.role.swept for j in jobs)]
    y = _choice(keys["y"], [*METRICS, "snr"]) if "y" in keys else "ber"
    if "x" in keys:
        x = _choice(keys["x"], ["snr", "eb_n0", *everywhere])
    else:
        along_sweep = y == "snr" or all(len(job.snr_db) == 1 for job in jobs)
        x = everywhere[0] if everywhere and along_sweep else "snr"
    if y == "snr" and (x in ("snr", "eb_n0") or not all(job.role.target_ber for job in jobs)):
        keys["y"].fail("y: snr needs a target_ber for every curve, and a swept parameter for x")
    theory = _SWITCH[_choice(keys["theory"], list(_SWITCH))] if "theory" in keys else True
    title, snr_label = (_caption(keys[key]) if key in keys else ""
                        for key in ("title", "snr_label"))
    return View(title, x, y, theory, snr_label)


def read_study(source: Union[FileName, Mapping[str, Any]], quick: bool = False) -> Study:
    """With `quick`, the keys under `quick` take the place of the others."""
    root = from_python(source) if isinstance(source, Mapping) else read_yaml(Path(source))
    # First, since a later format may have keys that this one does not know.
    for name, node in root.value.items() if isinstance(root.value, dict) else ():
        if name in ("parameters", "points") and "points" in root.value:
            node.fail("this is a result, not a study: `gr_coop plot` draws it")
        if plain_name(name) == "format":
            text = node.text()
            try:
                check_format(text)
            except BadInput as error:
                node.fail(str(error))
    keys = root.entries(_STUDY_KEYS)
    folder = Path() if isinstance(source, Mapping) else Path(source).parent
    expanded = _expand(root, keys, quick, folder)
    jobs = [job for job, _ in expanded]
    view = _view(keys, jobs)
    for job, places in expanded:
        _check(job, places)
        for key in {"x", "y"} & keys.keys():
            with keys[key].blamed():
                job.check_metric(getattr(view, key))
    return Study(view, jobs, _references(keys, view, folder))
