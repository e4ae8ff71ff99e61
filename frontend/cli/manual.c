/* The man page, in troff. */
#include "frontend/cli/program.h"

#include <stdio.h>
#include <string.h>

static void print_escaped(const char *text, size_t length) {
    if (*text == '.' || *text == '\'') {
        fputs("\\&", stdout);
    }
    for (size_t i = 0; i < length; i++) {
        const char *escape = text[i] == '-'    ? "\\-"
                             : text[i] == '\\' ? "\\e"
                             : text[i] == '\'' ? "\\(aq"
                             : text[i] == '`'  ? "\\(ga"
                                               : NULL;
        if (escape) {
            fputs(escape, stdout);
        } else {
            putchar(text[i]);
        }
    }
}

static void print_between(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    print_escaped(text, strlen(text));
    fputs(after, stdout);
}

static void print_description(const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        fputs(length == 0 ? ".PP" : *text == ' ' ? ".nf\n" : "", stdout);
        print_escaped(text, length);
        fputs(*text == ' ' ? "\n.fi\n" : "\n", stdout);
        text += length + (text[length] == '\n');
    }
}

static void print_option(const flag_spec *option) {
    puts(".TP");
    if (option->letter) {
        printf("\\fB\\-%c\\fR, ", option->letter);
    }
    print_between("\\fB\\-\\-", option->name, "\\fR");
    if (option->kind != FLAG_SWITCH) {
        print_between(" \\fI", option->value_name, "\\fR");
    }
    char *help = cli_option_help(option);
    print_between("\n", help, "\n");
    free(help);
}

static void print_command(const cli_command *command) {
    char *synopsis = cli_synopsis(command);
    printf(".SS \"linelock %s", command->name);
    print_between("", synopsis, "\"\n");
    free(synopsis);
    print_description(command->description ? command->description : command->summary);
    const flag_spec *option;
    for (size_t i = 0; (option = flag_spec_at(command->groups, i)); i++) {
        print_option(option);
    }
    for (size_t i = 0; i < CLI_EXAMPLES_MAX && command->examples[i].command; i++) {
        print_between(".TP 4\n$ linelock ", command->examples[i].command, "\n");
        print_between("", command->examples[i].purpose, "\n");
    }
}

void cli_print_manual(const cli_program *program) {
    printf(".TH LINELOCK 1 \"\" \"linelock %s\" \"User Commands\"\n.nh\n.ad l\n", program->version);
    print_between(".SH NAME\nlinelock \\- ", program->summary, "\n");
    puts(".SH SYNOPSIS\n.B linelock\n\\fICOMMAND\\fR [\\fIARGUMENT\\fR]...\n.SH DESCRIPTION");
    print_description(program->description);
    puts(".SH COMMANDS");
    for (const cli_command *const *command = program->commands; *command; command++) {
        print_command(*command);
    }
    print_between(".SH \"EXIT STATUS\"\n", program->exit_statuses, "\n");
    puts(".SH FILES\n.TP\n\\fIPREFIX\\fR/share/linelock\nVectors, lessons and the vector schema.\n"
         ".TP\n\\fIPREFIX\\fR/share/doc/linelock\nThe manual.");
}
