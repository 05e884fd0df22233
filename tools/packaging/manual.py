"""The manual page, in roff."""

from collections.abc import Iterator

from tools.packaging.interface import Command, Program

OPENING = r"""
.SH NAME
servoloom \- servo drives in software, on EtherCAT, CANopen and Modbus
.SH SYNOPSIS
.B servoloom
.I COMMAND
.RI [ options ]
.br
.B servoloom \-\-version
.SH DESCRIPTION
.B servoloom
runs a servo drive's firmware against a physical model of motor and machine,
on a fieldbus where an unmodified master takes it for the drive.
Data goes to standard output, and the log to standard error.
Drives and axes count from 0.
Each command takes
.BR \-\-help .
.SH COMMANDS"""

CLOSING = r""".SH EXIT STATUS
.IP 0
Success.
.IP 1
An expectation failed, or a drive refused.
.IP 2
Bad usage or bad input.
.SH EXAMPLES
.nf
servoloom serve \-\-model aimotor \-\-modbus\-rtu ./drive \-\-http 8080
servoloom serve \-\-model sv3 \-\-count 3 \-\-ethercat ec0 \-\- ./master ec0
.fi
.SH SEE ALSO
The full manual and the examples are in
.I share/doc/servoloom
under the prefix, such as
.IR /usr .
"""


def roff(text: str) -> str:
    """Text that stays text, at the start of a line too."""
    escapes = {"\\": r"\e", "-": r"\-", "`": r"\(ga", "'": r"\(aq", '"': r"\(dq"}
    return r"\&" + "".join(
        escapes.get(letter, letter if letter.isascii() else rf"\[u{ord(letter):04X}]")
        for letter in text)


def section(command: Command) -> Iterator[str]:
    yield f".SS {roff(' '.join(['servoloom', *command.words, command.synopsis]))}"
    yield roff(command.summary)
    for option in command.options:
        if option.name != "--help":
            yield ".TP"
            yield rf"\fB{roff(option.name)}\fR \fI{roff(option.value_name)}\fR"
            yield roff(option.help)


def manual_page(program: Program) -> str:
    lines = [f'.TH SERVOLOOM 1 "" "{program.version}" "User Commands"', ".nh", ".ad l" + OPENING]
    for command in program.root.walk():
        if not command.subcommands:
            lines += section(command)
    lines.append(".SH MODELS AND RIGS")
    for option, names in program.names.items():
        lines += [".TP", f".B {roff(option)}", roff(", ".join(names))]
    return "\n".join([*lines, CLOSING])
