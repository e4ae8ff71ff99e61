/* A line of flags as words, by the quoting rules of a POSIX shell. */
#include "frontend/base/flags.h"
#include "frontend/base/memory.h"

#include <ctype.h>
#include <string.h>

static bool is_escape(const char *at, char quote) {
    return at[0] == '\\' && at[1] && quote != '\'' && (!quote || strchr("\"\\$`\n", at[1]));
}

bool flag_split(const char *line, flag_word_list *words, io_error *error) {
    line = line ? line : "";
    const size_t length = strlen(line);
    *words = (flag_word_list){io_alloc(length / 2 + 2, sizeof(char *)), io_alloc(length + 1, 1)};
    const char **word = words->words, *opening = NULL;
    char *to = words->text;
    bool is_in_word = false;
    for (const char *at = line; *at; at++) {
        const char quote = (char)(opening ? *opening : 0);
        const bool escaped = is_escape(at, quote);
        at += escaped;
        if (escaped && *at == '\n') {
            continue;
        }
        if (!escaped && !quote && isspace((unsigned char)*at)) {
            to += is_in_word;
            is_in_word = false;
            continue;
        }
        if (!is_in_word) {
            *word++ = to;
            is_in_word = true;
        }
        if (!escaped && (quote ? *at == quote : *at == '"' || *at == '\'')) {
            opening = quote ? NULL : at;
        } else {
            *to++ = *at;
        }
    }
    return !opening || io_fail(error, "the quote is not closed: %s", opening);
}

void flag_word_list_free(flag_word_list *words) {
    free(words->words);
    free(words->text);
    *words = (flag_word_list){0};
}
