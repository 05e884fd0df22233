#include "host/cli/options.h"

#include <stdio.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/base/number.h"
#include "host/cli/status.h"

enum {
    NAME_BYTES = 64,
    HELP_COLUMN = 26,
};

static size_t option_count(const struct svl_usage *usage)
{
    size_t count = 0;
    while (usage->options != NULL && usage->options[count].name != NULL) {
        count++;
    }
    return count;
}

/* The option that a word such as "--name" or "--name=value" stands for, or NULL. */
static const struct svl_option *find_option(const struct svl_usage *usage, const char *word)
{
    size_t length = strcspn(word, "=");
    for (size_t i = 0; i < option_count(usage); i++) {
        const char *name = usage->options[i].name;
        if (strlen(name) == length && strncmp(name, word, length) == 0) {
            return &usage->options[i];
        }
    }
    return NULL;
}

static size_t words_taken(const struct svl_option *option, const char *word)
{
    return option->value_name != NULL && strchr(word, '=') == NULL ? 2 : 1;
}

static const char *value_in(const struct svl_option *option, char *const *words)
{
    if (option->value_name == NULL) {
        return "";
    }
    const char *equals = strchr(words[0], '=');
    return equals != NULL ? equals + 1 : words[1];
}

static void print_help(const struct svl_usage *usage)
{
    printf("Usage: servoloom %s %s\n\n%s\n\nOptions:\n", usage->command, usage->synopsis,
           usage->summary);
    for (size_t i = 0; i < option_count(usage); i++) {
        const struct svl_option *option = &usage->options[i];
        char left[2 * NAME_BYTES];
        (void)snprintf(left, sizeof left, "%s %s", option->name,
                       option->value_name != NULL ? option->value_name : "");
        printf("  %-*s %s\n", HELP_COLUMN, left, option->help);
    }
    printf("  %-*s %s\n", HELP_COLUMN, "--help", "Show this");
}

static int refuse_unknown(const struct svl_usage *usage, const char *word)
{
    char name[NAME_BYTES];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    struct svl_nearest nearest = {.wanted = name};
    for (size_t i = 0; i < option_count(usage); i++) {
        svl_nearest_offer(&nearest, usage->options[i].name);
    }
    svl_nearest_offer(&nearest, "--help");
    return svl_complain("%s has no option \"%s\"; did you mean \"%s\"?", usage->command, name,
                        nearest.best);
}

static int check_choice(const struct svl_option *option, const char *value)
{
    struct svl_nearest nearest = {.wanted = value};
    for (const char *const *choice = option->choices; *choice != NULL; choice++) {
        if (strcmp(*choice, value) == 0) {
            return SVL_EXIT_SUCCESS;
        }
        svl_nearest_offer(&nearest, *choice);
    }
    return svl_complain("%s cannot be \"%s\"; did you mean \"%s\"?", option->name, value,
                        nearest.best);
}

/* `words` ends with NULL, as argv does. */
static int check_option(const struct svl_arguments *self, const struct svl_option *option,
                        char *const *words)
{
    if (!option->repeatable && svl_arguments_has(self, option->name)) {
        return svl_complain("%s is given twice", option->name);
    }
    bool joined = strchr(words[0], '=') != NULL;
    if (option->value_name == NULL) {
        return joined ? svl_complain("%s takes no value", option->name) : SVL_EXIT_SUCCESS;
    }
    const char *value = value_in(option, words);
    if (value == NULL || value[0] == '\0' || (!joined && strncmp(value, "--", 2) == 0)) {
        return svl_complain("%s needs a value: %s %s", option->name, option->name,
                            option->value_name);
    }
    return option->choices != NULL ? check_choice(option, value) : SVL_EXIT_SUCCESS;
}

/* The words read so far lie as [operands][options], and the next one follows them. */
static char **next_words(const struct svl_arguments *self)
{
    return self->option_words + self->option_word_count;
}

static void take_operand(struct svl_arguments *self, char *operand)
{
    memmove(self->option_words + 1, self->option_words, self->option_word_count * sizeof(char *));
    self->option_words++;
    self->operands[self->operand_count++] = operand;
}

static int take_option(struct svl_arguments *self)
{
    char **words = next_words(self);
    const struct svl_option *option = find_option(self->usage, words[0]);
    if (option == NULL) {
        return refuse_unknown(self->usage, words[0]);
    }
    int status = check_option(self, option, words);
    self->option_word_count += words_taken(option, words[0]);
    return status;
}

static int take_rest(struct svl_arguments *self, char **rest)
{
    if (self->usage->takes_command) {
        self->command = rest;
        return *rest != NULL ? SVL_EXIT_SUCCESS : svl_complain("a command must follow \"--\"");
    }
    for (; *rest != NULL; rest++) {
        take_operand(self, *rest);
    }
    return SVL_EXIT_SUCCESS;
}

static int check_operands(const struct svl_arguments *self)
{
    const struct svl_usage *usage = self->usage;
    if (self->operand_count > usage->max_operands) {
        return svl_complain("unexpected argument \"%s\"; usage: servoloom %s %s",
                            self->operands[usage->max_operands], usage->command, usage->synopsis);
    }
    if (self->operand_count < usage->min_operands) {
        return svl_complain("an argument is missing; usage: servoloom %s %s", usage->command,
                            usage->synopsis);
    }
    return SVL_EXIT_SUCCESS;
}

bool svl_arguments_parse(struct svl_arguments *self, const struct svl_usage *usage, int argc,
                         char **argv)
{
    *self = (struct svl_arguments){.usage = usage, .operands = argv + 1, .option_words = argv + 1};
    while (self->status == SVL_EXIT_SUCCESS && next_words(self) < argv + argc) {
        char *word = *next_words(self);
        if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help(usage);
            return false;
        }
        if (strcmp(word, "--") == 0) {
            self->status = take_rest(self, next_words(self) + 1);
            break;
        }
        if (word[0] == '-' && word[1] != '\0') {
            self->status = take_option(self);
        } else {
            take_operand(self, word);
        }
    }
    if (self->status == SVL_EXIT_SUCCESS) {
        self->status = check_operands(self);
    }
    return self->status == SVL_EXIT_SUCCESS;
}

const char *svl_arguments_nth(const struct svl_arguments *self, const char *name, size_t index)
{
    size_t seen = 0;
    for (size_t at = 0; at < self->option_word_count;) {
        char *const *words = self->option_words + at;
        const struct svl_option *option = find_option(self->usage, words[0]);
        if (strcmp(option->name, name) == 0 && seen++ == index) {
            return value_in(option, words);
        }
        at += words_taken(option, words[0]);
    }
    return NULL;
}

const char *svl_arguments_value(const struct svl_arguments *self, const char *name)
{
    return svl_arguments_nth(self, name, 0);
}

bool svl_arguments_integer(const struct svl_arguments *self, const char *name, int64_t least,
                           int64_t most, int64_t *value, struct svl_error *error)
{
    const char *text = svl_arguments_value(self, name);
    return text == NULL || svl_parse_integer_within(text, least, most, value, error) ||
           svl_error_locate(error, (struct svl_place){name, 0});
}

bool svl_arguments_number(const struct svl_arguments *self, const char *name, double least,
                          double most, double *value, struct svl_error *error)
{
    const struct svl_place place = {name, 0};
    const char *text = svl_arguments_value(self, name);
    if (text == NULL) {
        return true;
    }
    if (!svl_parse_number(text, value, error)) {
        return svl_error_locate(error, place);
    }
    return (*value >= least && *value <= most) ||
           svl_fail_at(error, place, "%.10g is not between %.10g and %.10g", *value, least, most);
}
