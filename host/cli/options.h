/*
 * A command's options, as a table from which both the parser and --help work.
 *
 * `--name value` and `--name=value` are the same, and options and operands come in any order. An
 * unknown option or choice is refused with the nearest valid one. So is an option that comes twice,
 * unless it is repeatable: taking either value would silently lose the other.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "host/base/error.h"

struct svl_option {
    const char *name;           /* with its dashes: "--trace" */
    const char *value_name;     /* "FILE", or NULL for a flag */
    const char *help;           /* one line */
    const char *const *choices; /* the valid values, ended by NULL; or NULL for any */
    bool repeatable;
};

#define SVL_ANY_NUMBER_OF_OPERANDS SIZE_MAX

struct svl_usage {
    const char *command;              /* "params list" */
    const char *synopsis;             /* what follows the command: "SCENARIO.yaml... [options]" */
    const char *summary;              /* for --help */
    const struct svl_option *options; /* ended by an entry with no name; or NULL */
    size_t min_operands;
    size_t max_operands;
    bool takes_command; /* what follows `--` is a command to run, and not more operands */
};

struct svl_arguments {
    char **operands;
    size_t operand_count;
    char **command; /* what follows `--`, ended by NULL; or NULL */
    int status;     /* the exit status, when parsing returns false */

    const struct svl_usage *usage;
    char **option_words;
    size_t option_word_count;
};

/*
 * argv[0] is the command's own name. argv is reordered, and must outlive the result.
 * False means that the command is over and returns `status`: help or a complaint has been printed.
 */
bool svl_arguments_parse(struct svl_arguments *self, const struct svl_usage *usage, int argc,
                         char **argv);

/* The value of the option with this name, "" for a flag that is given, or NULL. */
const char *svl_arguments_value(const struct svl_arguments *self, const char *name);

static inline bool svl_arguments_has(const struct svl_arguments *self, const char *name)
{
    return svl_arguments_value(self, name) != NULL;
}

/* These two leave the value alone if the option is not given. */
bool svl_arguments_integer(const struct svl_arguments *self, const char *name, int64_t least,
                           int64_t most, int64_t *value, struct svl_error *error);
bool svl_arguments_number(const struct svl_arguments *self, const char *name, double least,
                          double most, double *value, struct svl_error *error);

/* As svl_arguments_value(), for each use of a repeatable option, from 0. */
const char *svl_arguments_nth(const struct svl_arguments *self, const char *name, size_t index);
