# SPDX-License-Identifier: GPL-3.0-or-later
"""A block's fields and open outputs in Companion's C++ output."""
import ast
from typing import Any

from ..blocks import stream_of
from ..values import as_text
from . import block_of, open_outputs

_OPERATORS = {ast.Add: "({} + {})", ast.Sub: "({} - {})", ast.Mult: "({} * {})",
              ast.Div: "(1.0 * {} / {})", ast.Pow: "std::pow({}, {})",
              ast.FloorDiv: "std::floor(1.0 * {} / {})"}


def _literal(text: str) -> str:
    return '"' + "".join(chr(byte) if 32 <= byte < 127 and chr(byte) not in '"\\?'
                         else f"\\{byte:03o}" for byte in text.encode()) + '"'


def _translate(node: ast.expr, variables: set[str]) -> str:
    if isinstance(node, ast.Name) and node.id in variables:
        return node.id
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        return repr(node.value)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return f"(-{_translate(node.operand, variables)})"
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        return _OPERATORS[type(node.op)].format(_translate(node.left, variables),
                                                _translate(node.right, variables))
    if isinstance(node, (ast.List, ast.Tuple)):
        items = ", ".join(f"1.0 * {_translate(item, variables)}" for item in node.elts)
        return f"std::vector<double>{{{items}}}"
    raise ValueError(f"{ast.unparse(node)} cannot be written in C++: with a variable, a field "
                     "may use numbers, lists and + - * / // **")


def value(argument: Any) -> str:
    """An expression for a field's text. It follows the flowgraph's variables, if it names any."""
    field = argument._param
    block, evaluated = field.parent_block, field.get_evaluated()
    if field.key == "stream" and isinstance(evaluated, str) and evaluated.isidentifier():
        return _literal(str(stream_of(block.name if evaluated == "auto" else evaluated)))
    variables = {other.name for other in block.parent_flowgraph.iter_enabled_blocks()
                 if other.is_variable or other.key == "parameter"}
    if not field.is_enum() and str(argument).strip():
        tree = ast.parse(str(argument).strip(), mode="eval").body
        if any(isinstance(node, ast.Name) and node.id in variables for node in ast.walk(tree)):
            return f"gr::coop::as_text({_translate(tree, variables)})"
    return _literal(as_text(evaluated))


def null_sinks(block_id: Any) -> str:
    is_hierarchical = block_of(block_id).parent_flowgraph.get_option("generate_options")[:2] == "hb"
    return "".join(
        f"\n{'this' if is_hierarchical else 'this->tb'}->connect(this->{block_id}, {port}, "
        f"gr::blocks::null_sink::make(this->{block_id}->output_signature()"
        f"->sizeof_stream_item({port})), 0);" for port in open_outputs(block_id))
