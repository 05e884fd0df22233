"""Completion for bash, zsh and fish."""

from collections.abc import Iterator
from shlex import quote

from tools.packaging.interface import Command, Option, Program

BASH = """\
# Completion of servoloom for bash.

# Sets `offers` and `paths` for a command, and for the word before the cursor.
_servoloom_offers() {
    case "$1:$2" in
@CASES@
    *) return 1 ;;
    esac
}

_servoloom() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
    local command="" offers="" paths="" word
    # Bash makes three words of --name=value.
    if [[ $current == = ]]; then
        current=""
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD-2]}
    fi
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $word == -- ]]; then
            compopt -o default -o bashdefault 2>/dev/null
            return
        fi
        _servoloom_offers "$command $word" "" && command+=" $word"
    done
    _servoloom_offers "$command" "$previous"
    [[ $paths == operands && $current != -* ]] && offers=""
    [[ $paths ]] && compopt -o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current")
}

complete -F _servoloom servoloom
"""

ZSH = """\
#compdef servoloom

@FUNCTIONS@
_servoloom_ "$@"
"""

FISH = """\
# Completion of servoloom for fish.

# Whether the line starts with these commands.
function __servoloom_in
    set -l words (commandline -opc)
    set -e words[1]
    string match -q -- "$argv *" "$words "
end

# Whether it holds nothing else.
function __servoloom_at
    set -l words (commandline -opc)
    set -e words[1]
    test "$words" = "$argv"
end

complete -c servoloom -f
"""


def takes_paths(command: Command) -> bool:
    return "FILE" in command.synopsis or "." in command.synopsis.replace("...", "")


def bash_cases(command: Command) -> Iterator[str]:
    key = "".join(f" {word}" for word in command.words)

    def case(pattern: str, offers: list[str], paths: str) -> str:
        return f"    {pattern}) offers={quote(' '.join(offers))} paths={paths} ;;"

    for option in command.options:
        if option.value_name:
            paths = "value" if option.takes_path else ""
            yield case(quote(f"{key}:{option.name}"), option.choices, paths)
    offers = [subcommand.words[-1] for subcommand in command.subcommands]
    offers += [option.name for option in command.options]
    yield case(quote(f"{key}:") + "*", offers, "operands" if takes_paths(command) else "")


def bash(program: Program) -> str:
    cases = (case for command in program.root.walk() for case in bash_cases(command))
    return BASH.replace("@CASES@", "\n".join(cases))


def zsh_option(option: Option) -> str:
    text = option.help.replace("[", r"\[").replace("]", r"\]")
    if not option.value_name:
        return f"{option.name}[{text}]"
    actions = [f"compadd {' '.join(option.choices)}"] if option.choices else []
    actions += ["_files"] if option.takes_path else []
    return f"*{option.name}=[{text}]:value:" + ("{" + "; ".join(actions) + "}" if actions else " ")


def zsh_function(command: Command) -> str:
    name = "_servoloom_" + "".join(f"{word}_" for word in command.words)
    specifications = [zsh_option(option) for option in command.options]
    if command.subcommands:
        names = " ".join(subcommand.words[-1] for subcommand in command.subcommands)
        follow = f"(( $+functions[{name}$words[1]_] )) && {name}$words[1]_"
        specifications += [f"1:command:({names})", f"*::argument:{{{follow}}}"]
    elif takes_paths(command):
        specifications.append("*:file:_files")
    arguments = " \\\n    ".join(map(quote, specifications))
    return f"{name}() {{\n  _arguments \\\n    {arguments}\n}}\n"


def zsh(program: Program) -> str:
    return ZSH.replace("@FUNCTIONS@", "\n".join(map(zsh_function, program.root.walk())))


def fish_lines(command: Command) -> Iterator[str]:
    test = "__servoloom_at" if command.subcommands else "__servoloom_in"
    start = f"complete -c servoloom -n {quote(' '.join([test, *command.words]))}"
    for subcommand in command.subcommands:
        yield f"{start} -a {subcommand.words[-1]} -d {quote(subcommand.summary)}"
    for option in command.options:
        value = " -r -F" if option.takes_path else " -x" if option.value_name else ""
        choices = f" -a {quote(' '.join(option.choices))}" if option.choices else ""
        yield f"{start} -l {option.name[2:]}{value}{choices} -d {quote(option.help)}"
    if takes_paths(command):
        yield f"{start} -F"


def fish(program: Program) -> str:
    lines = (line for command in program.root.walk() for line in fish_lines(command))
    return FISH + "\n".join(lines) + "\n"
