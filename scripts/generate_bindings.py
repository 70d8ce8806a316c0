"""Writes Fortran's raw interfaces and Python's prototypes from include/boxpack.h.

With --check it writes nothing, and fails if one of those files is stale.
"""

from __future__ import annotations

import re
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "Generated from boxpack.h, which documents it, by scripts/update-header.sh. Do not edit."

# C's numbers as Fortran and ctypes name them.
NUMBERS = {
    "int": ("integer(c_int)", "c_int"),
    "boxpack_fint": ("integer(c_int)", "c_int"),
    "int64_t": ("integer(c_int64_t)", "c_int64"),
    "size_t": ("integer(c_size_t)", "c_size_t"),
    "double": ("real(c_double)", "c_double"),
    "char": ("character(kind=c_char)", "c_char"),
}
# A structure constructor in Fortran may leave these out. A field that is appended to a struct needs one too.
FORTRAN_DEFAULTS = {
    "boxpack_ralg_params.size": "0",
    "boxpack_ralg_params.target": "transfer(-2_c_int64_t**52, 0.0_c_double)",  # minus infinity
    "boxpack_ralg_params.progress": "c_null_funptr",
    "boxpack_ralg_params.threads": "1",
    "boxpack_ralg_params.initialized": "1",
    "boxpack_ralg_report.violation": "0",
    "boxpack_ralg_report.success": "0",
    "boxpack_ralg_report.reserved": "0",
    "boxpack_multistart_report.violation": "0",
}


@dataclass
class Variable:
    name: str
    base: str
    stars: int
    is_const: bool


@dataclass
class Definition:
    """A struct and its fields, or a callback or function and its arguments. `head` has the name and the result."""

    kind: str
    head: Variable
    members: list[Variable]

    @property
    def needs_mpi(self) -> bool:
        return any(member.base == "boxpack_fint" for member in self.members)


def variable(text: str) -> Variable:
    words = re.findall(r"\w+", text)
    bases = [word for word in words[:-1] if word not in ("const", "struct")]
    if len(bases) != 1 or not re.fullmatch(r"[\w\s*]+", text):
        sys.exit(f"{__file__} cannot read the declaration {text.strip()!r}")
    return Variable(words[-1], bases[0], text.count("*"), "const" in words)


def variables(text: str) -> list[Variable]:
    return [variable(part) for part in re.split("[,;]", text) if part.strip() not in ("", "void")]


class Header:
    def __init__(self, text: str) -> None:
        text = re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.DOTALL)
        defines = re.findall(r"^#define (BOXPACK_\w+) (.+)", text, re.MULTILINE)
        self.constants = {name: int(value) for name, value in defines if name != "BOXPACK_HAS_MPI"}
        self.handles = re.findall(r"typedef struct (\w+) \1;", text)
        self.types: dict[str, Definition] = {}
        for struct, fields, result, callback, arguments in re.findall(
            r"typedef (?:struct (\w+) \{([^}]*)\}|([\w *]+)\(\*(\w+)\)\(([^)]*)\))", text
        ):
            kind, head = ("struct", f"void {struct}") if struct else ("callback", result + callback)
            self.types[struct or callback] = Definition(kind, variable(head), variables(fields or arguments))
        # Both languages reach a function that takes a C communicator through its twin that ends in `_f`.
        self.functions = [
            Definition("function", variable(head), variables(arguments))
            for head, arguments in re.findall(r"^(\w[\w *]*\bboxpack_\w+)\(([^)]*)\);", text, re.MULTILINE)
            if "MPI_Comm" not in arguments
        ]

    def kind(self, one: Variable) -> str:
        if one.base in NUMBERS:
            return "number"
        if one.base in self.types:
            return self.types[one.base].kind
        if one.base != "void" and one.base not in self.handles:
            sys.exit(f"{__file__} does not know the type {one.base} of {one.name}")
        return "opaque"


def fortran_type(header: Header, one: Variable) -> str:
    """Of a value: a field, a result, or an argument that is passed as it is."""
    if one.stars:
        return "type(c_ptr)"
    return {"number": NUMBERS.get(one.base, ("",))[0], "callback": "type(c_funptr)"}.get(
        header.kind(one), f"type({one.base})"
    )


def fortran_argument(header: Header, one: Variable) -> str:
    """An array or a struct may be absent, which is NULL."""
    kind = header.kind(one)
    if one.stars > 1:
        return f"type(c_ptr), intent(out) :: {one.name}"
    # A text that is not constant is one that the library has made.
    if one.stars == 0 or kind == "opaque" or (one.base == "char" and not one.is_const):
        return f"{fortran_type(header, one)}, value :: {one.name}"
    pointee, shape = (NUMBERS[one.base][0], "(*)") if kind == "number" else (f"type({one.base})", "")
    return f"{pointee}, intent({'in' if one.is_const else 'inout'}), optional :: {one.name}{shape}"


def fortran_function(header: Header, function: Definition) -> list[str]:
    head, arguments = function.head, function.members
    unit = "subroutine" if (head.base, head.stars) == ("void", 0) else "function"
    prefix = f"{fortran_type(header, head)} " if unit == "function" else ""
    # A number that comes from one constant handle alone is only read from it.
    if prefix and not head.stars and [one.is_const and one.base in header.handles for one in arguments] == [True]:
        prefix = f"pure {prefix}"
    names = ", ".join(one.name for one in arguments)
    title = f'{prefix}{unit} c_{head.name.removeprefix("boxpack_")}({names}) bind(C,name="{head.name}")'
    lines = [" &\n".join(textwrap.wrap(title, 118, initial_indent=" " * 4, subsequent_indent=" " * 8)), "      import"]
    lines += [f"      {fortran_argument(header, one)}" for one in arguments] + [f"    end {unit}"]
    return ["#ifndef BOXPACK_NO_MPI", *lines, "#endif"] if function.needs_mpi else lines


def fortran(header: Header) -> list[str]:
    kinds = "c_char, c_double, c_funptr, c_int, c_int64_t, c_null_funptr, c_ptr, c_size_t"
    lines = [f"! {NOTICE}", "", "module boxpack_part_definitions", f"  use, intrinsic :: iso_c_binding, only: {kinds}"]
    lines += ["  implicit none", f"  private :: {kinds}", ""]
    lines += [f"  integer(c_int), parameter :: {name} = {value}" for name, value in header.constants.items()]
    for name, struct in header.types.items():
        if struct.kind == "struct":
            lines += ["", f"  type, bind(C) :: {name}"]
            for field in struct.members:
                default = FORTRAN_DEFAULTS.get(f"{name}.{field.name}")
                lines += [f"    {fortran_type(header, field)} :: {field.name}" + (f" = {default}" if default else "")]
            lines += ["  end type"]
    lines += ["end module", "", "module boxpack_part_c_interface", "  use, intrinsic :: iso_c_binding"]
    lines += ["  use boxpack_part_definitions", "  implicit none", "", "  interface"]
    # Each has a body of its own: with a shared abstract interface, gfortran 12 passes VALUE arguments by address.
    lines += [line for function in header.functions for line in fortran_function(header, function)]
    return [*lines, "  end interface", "end module"]


def python_type(header: Header, one: Variable) -> str:
    name, stars = f"ctypes.{NUMBERS[one.base][1]}" if one.base in NUMBERS else one.base, one.stars
    if header.kind(one) == "opaque":
        name, stars = ("ctypes.c_void_p", stars - 1) if stars else ("None", 0)
    elif one.base == "char" and one.is_const and stars:
        name, stars = "ctypes.c_char_p", stars - 1
    return "ctypes.POINTER(" * stars + name + ")" * stars


def python(header: Header) -> list[str]:
    def signature(function: Definition) -> str:
        return ", ".join(python_type(header, one) for one in (function.head, *function.members))

    lines = [f'"""{NOTICE}"""', "", "# fmt: off", "from __future__ import annotations", "", "import ctypes"]
    lines += ["from typing import Any", "", *(f"{name} = {value}" for name, value in header.constants.items())]
    for name, definition in header.types.items():
        if definition.kind == "struct":
            lines += ["", f"class {name}(ctypes.Structure):", "    _fields_ = ("]
            lines += [f'        ("{one.name}", {python_type(header, one)}),' for one in definition.members] + ["    )"]
        else:
            lines += ["", f"{name} = ctypes.CFUNCTYPE({signature(definition)})"]
    lines += ["", "# Each function's result, and then its arguments.", "PROTOTYPES: dict[str, list[Any]] = {"]
    return [*lines, *(f'    "{one.head.name}": [{signature(one)}],' for one in header.functions), "}"]


def main() -> None:
    header = Header((ROOT / "include/boxpack.h").read_text(encoding="utf-8"))
    for name, write in (("include/boxpack/fortran/header.F90", fortran), ("python/boxpack/_header.py", python)):
        path, text = ROOT / name, "\n".join(write(header)) + "\n"
        if sys.argv[1:] != ["--check"]:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            sys.exit(f"{name} is stale; run scripts/update-header.sh")


if __name__ == "__main__":
    main()
