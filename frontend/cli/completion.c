/* The completion script, for bash. */
#include "frontend/cli/program.h"

#include <stdio.h>

static const char script_start[] =
    "# shellcheck shell=bash\n"
    "# Bash completion for linelock, from `linelock completion`.\n"
    "_linelock() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local options='' words='' files=''\n"
    "    [[ $word == = ]] && word=''\n"
    "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    case $((COMP_CWORD > 1))${COMP_WORDS[1]} in\n";

static const char script_end[] =
    "    esac\n"
    "    [[ $word == -* ]] && words=$options files=''\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" ${files:+-f} -- \"$word\")\n"
    "}\n"
    "complete -o filenames -F _linelock linelock\n";

static void print_offer(flag_choices *choices, bool files) {
    fputs("words='", stdout);
    for (size_t i = 0; choices && choices(i); i++) {
        printf("%s%s", i ? " " : "", choices(i));
    }
    printf("'%s ;;\n", files ? " files=yes" : "");
}

static void print_command(const cli_command *command) {
    const flag_spec *option;
    printf("    1%s)\n        options='--help", command->name);
    for (size_t i = 0; (option = flag_spec_at(command->groups, i)); i++) {
        printf(" --%s", option->name);
    }
    printf("'\n        case $before in\n");
    for (size_t i = 0; (option = flag_spec_at(command->groups, i)); i++) {
        if (option->kind == FLAG_SWITCH) {
            continue;
        }
        printf("        --%s", option->name);
        if (option->letter) {
            printf(" | -%c", option->letter);
        }
        printf(") ");
        print_offer(option->choices, option->kind == FLAG_PATH);
    }
    printf("        *) ");
    print_offer(command->operand_choices, command->max_operands && !command->operand_choices);
    printf("        esac\n        ;;\n");
}

void cli_print_completion(const cli_program *program) {
    fputs(script_start, stdout);
    printf("    0* | 1help) options='--help --version' words='help");
    for (const cli_command *const *command = program->commands; *command; command++) {
        printf(" %s", (*command)->name);
    }
    printf("' ;;\n");
    for (const cli_command *const *command = program->commands; *command; command++) {
        print_command(*command);
    }
    fputs(script_end, stdout);
}
