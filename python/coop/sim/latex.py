# SPDX-License-Identifier: GPL-3.0-or-later
"""Plain text, written so that pdfLaTeX prints it as it stands, in any font encoding."""
import unicodedata

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}",
    "`": r"\`{}", "-": "-{}", "[": "{[}", "]": "{]}", "\n": r"\\{}"}
_MATHEMATICS = {
    "−": "-", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "∞": r"\infty",
    "√": r"\surd", "→": r"\rightarrow", "←": r"\leftarrow", "↔": r"\leftrightarrow", "±": r"\pm",
    "×": r"\times", "·": r"\cdot", "°": r"^\circ", "µ": r"\mu", "⁻": "^-", "ϕ": r"\phi",
    **{digit: f"^{value}" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"_{value}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{letter: "\\" + unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
       for letter in "αβγδεζηθικλμνξπρστυφχψω"},
    **{letter: "\\" + unicodedata.name(letter).split()[-1].title().replace("Lamda", "Lambda")
       for letter in "ΓΔΘΛΞΠΣΥΦΨΩ"}}
_TYPOGRAPHY = "–—‘’“”…"


def escaped(text: str) -> str:
    return "".join(f"${_MATHEMATICS[character]}$" if character in _MATHEMATICS
                   else _SPECIAL.get(character, character) for character in text)


def beyond_pdflatex(source: str) -> str:
    """The characters that need LuaLaTeX or XeLaTeX, and a font that has them."""
    return "".join(sorted({character for character in source
                           if ord(character) > 0x17F and character not in _TYPOGRAPHY}))
