/* Lines of i2cset, i2cget and i2ctransfer, as in a script or pasted from a terminal with their
 * output. Nothing is run: plain variables, sleeps and `exit` are understood, and other commands
 * are counted as skipped. */
#include "frontend/base/limits.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/c/tokens.h"

#include <string.h>

typedef struct shell {
    bus_parser *parser;
    c_pool pool;
    c_map variables;
    IO_ARRAY(const char *) words; /* of the present command, after its name */
    size_t next;                  /* of those */
    bool hash_is_prompt, has_exited;
    size_t unanswered; /* entry from which reads wait for their output */
} shell;

static const char *word_at(const shell *sh, size_t index) {
    return index < sh->words.count ? sh->words.items[index] : "";
}

static const char *peek_word(const shell *sh) {
    return word_at(sh, sh->next);
}

static bool take_number(shell *sh, const char *what, unsigned long most, unsigned long *value) {
    const char *word = peek_word(sh);
    sh->next++;
    if (*word == '$') {
        return bus_fail(sh->parser, "%s is not set to a plain value above", word);
    }
    if (!*word) {
        return bus_fail(sh->parser, "%s is missing", what);
    }
    return bus_c_number(word, most, value) ||
           bus_fail(sh->parser, "%s should be a number up to 0x%lX, not \"%s\"", what, most, word);
}

/* Leaves the word after the bus next. */
static bool take_options_and_bus(shell *sh, unsigned long *mask) {
    while (*peek_word(sh) == '-') {
        bool has_mask = io_ends_with(word_at(sh, sh->next++), "m");
        if (has_mask && !take_number(sh, "the mask", UINT8_MAX, mask)) {
            return false;
        }
    }
    bus_select(sh->parser, peek_word(sh), strlen(peek_word(sh)));
    sh->next++;
    return true;
}

static bool take_bytes(shell *sh, size_t end, unsigned long most) {
    while (sh->next < end) {
        unsigned long value = 0;
        if (!take_number(sh, "the value", most, &value) ||
            !bus_add_byte(sh->parser, (uint8_t)value) ||
            (most > UINT8_MAX && !bus_add_byte(sh->parser, (uint8_t)(value >> 8)))) {
            return false;
        }
    }
    return true;
}

static bool i2cset(shell *sh) {
    unsigned long mask = UINT8_MAX + 1;
    unsigned long address = 0;
    if (!take_options_and_bus(sh, &mask) || !take_number(sh, "the address", 0x7F, &address)) {
        return false;
    }
    size_t end = sh->words.count;
    char mode = *word_at(sh, end - 1);
    end -= strchr("bcwis", mode) ? 1 : 0;
    bool is_masked = mask <= UINT8_MAX;
    if (is_masked && (end - sh->next != 2 || mode == 'w')) {
        return bus_fail(sh->parser, "a mask can only be replayed with one byte");
    }
    bus_add(sh->parser, is_masked ? BUS_MODIFY : BUS_WRITE, (uint8_t)address);
    if (!take_bytes(sh, sh->next + 1, UINT8_MAX) ||
        (is_masked && !bus_add_byte(sh->parser, (uint8_t)mask)) ||
        (mode == 's' && !bus_add_byte(sh->parser, (uint8_t)(end - sh->next)))) {
        return false;
    }
    return take_bytes(sh, end, mode == 'w' ? UINT16_MAX : UINT8_MAX);
}

static bool i2cget(shell *sh) {
    unsigned long mask = 0;
    unsigned long address = 0;
    if (!take_options_and_bus(sh, &mask) || !take_number(sh, "the address", 0x7F, &address)) {
        return false;
    }
    bool has_subaddress = *peek_word(sh) != '\0';
    if (has_subaddress) {
        bus_add(sh->parser, BUS_WRITE, (uint8_t)address);
        if (!take_bytes(sh, sh->next + 1, UINT8_MAX)) {
            return false;
        }
    }
    char mode = *peek_word(sh);
    unsigned long count = mode == 'w' ? 2 : mode == 'i' ? 32 : 1;
    sh->next++;
    if (*peek_word(sh) && !take_number(sh, "the length", 32, &count)) {
        return false;
    }
    bus_entry *entry = bus_add(sh->parser, BUS_READ, (uint8_t)address);
    entry->follows = has_subaddress && mode != 'c';
    entry->count = count;
    return true;
}

/* A last value that ends in =, + or - fills the rest of the message. */
static bool take_message_data(shell *sh, unsigned long count) {
    unsigned long value = 0;
    char fill = '\0';
    for (unsigned long i = 0; i < count; i++) {
        if (fill) {
            value += fill == '+' ? 1 : fill == '-' ? UINT8_MAX : 0;
        } else {
            char word[32];
            size_t length = (size_t)snprintf(word, sizeof word, "%s", peek_word(sh));
            if (length > 1 && length < sizeof word && strchr("=+-", word[length - 1])) {
                fill = word[length - 1];
                word[length - 1] = '\0';
            }
            if (fill && bus_c_number(word, UINT8_MAX, &value)) {
                sh->next++;
            } else if (!take_number(sh, "a data byte", UINT8_MAX, &value)) {
                return false;
            }
        }
        if (!bus_add_byte(sh->parser, (uint8_t)value)) {
            return false;
        }
    }
    return true;
}

static bool i2ctransfer(shell *sh) {
    unsigned long address = BUS_ANY_ADDRESS;
    if (!take_options_and_bus(sh, &address)) {
        return false;
    }
    for (size_t first = sh->next; *peek_word(sh);) {
        const char *word = word_at(sh, sh->next++);
        char *end = NULL;
        unsigned long count = strtoul(word + 1, &end, 0);
        if (!strchr("rw", *word) || end == word + 1 || count > LIMIT_TRANSFER_BYTES ||
            (*end == '@' ? !bus_c_number(end + 1, 0x7F, &address)
                         : *end || address == BUS_ANY_ADDRESS)) {
            return bus_fail(sh->parser, "expected a message such as w2@0x5c or r1, not \"%s\"",
                            word);
        }
        bus_entry *entry =
            bus_add(sh->parser, *word == 'r' ? BUS_READ : BUS_WRITE, (uint8_t)address);
        entry->follows = sh->next - 1 != first;
        entry->count = *word == 'r' ? count : 0;
        if (*word == 'w' && !take_message_data(sh, count)) {
            return false;
        }
    }
    return true;
}

static bool sleep_for(shell *sh, double unit_seconds) {
    char *end = NULL;
    double amount = strtod(peek_word(sh), &end);
    if (end == peek_word(sh) || (*end && strcmp(end, "s") != 0) || !(amount >= 0)) {
        return bus_fail(sh->parser, "expected a time to sleep, not \"%s\"", peek_word(sh));
    }
    bus_add(sh->parser, BUS_SLEEP, BUS_ANY_ADDRESS)->seconds = amount * unit_seconds;
    return true;
}

/* What i2cget or i2ctransfer printed for the oldest read that has no result. */
static void take_output(shell *sh, char *line) {
    bus_log *log = sh->parser->log;
    while (sh->unanswered < log->entries.count &&
           log->entries.items[sh->unanswered].action != BUS_READ) {
        sh->unanswered++;
    }
    if (sh->unanswered == log->entries.count) {
        return;
    }
    io_buffer bytes = {0};
    unsigned long value = 0;
    for (char *word;
         (word = io_next_field(&line, " ")) && bus_c_number(word, UINT16_MAX, &value);) {
        io_buffer_add(&bytes, (uint8_t[]){(uint8_t)value, (uint8_t)(value >> 8)},
                      strlen(word) > 4 ? 2 : 1);
    }
    bus_set_result(sh->parser, sh->unanswered++, (uint8_t *)bytes.data, bytes.size);
    io_buffer_free(&bytes);
}

static char *unquoted(char *word) {
    word += strspn(word, "\"'");
    word[strcspn(word, "\"')`")] = '\0';
    return word;
}

/* A variable that is not set stays as it is written. */
static char *expand(shell *sh, const char *text) {
    enum { COMMAND_BYTES_MAX = 1 << 20 };
    io_buffer expanded = {0};
    io_buffer_clear(&expanded);
    while (*text && expanded.size < COMMAND_BYTES_MAX) {
        const bool in_braces = *text == '$' && text[1] == '{';
        const size_t length =
            *text == '$' ? strspn(text + 1 + in_braces, "abcdefghijklmnopqrstuvwxyz0123456789_")
                         : 0;
        char *name = length ? io_copy(text + 1 + in_braces, length) : NULL;
        const char *value = name && (!in_braces || text[2 + length] == '}')
                                ? c_map_get(&sh->variables, name)
                                : NULL;
        io_buffer_add(&expanded, value ? value : text, value ? strlen(value) : 1);
        text += value ? 1 + length + (in_braces ? 2 : 0) : 1;
        free(name);
    }
    return expanded.data;
}

/* NAME=VALUE or NAME="WORD WORD", unless the value comes from a command. */
static bool take_assignment(shell *sh, const char *command) {
    command += io_starts_with(command, "export ") ? strlen("export ") : 0;
    const size_t length = strcspn(command, "= ");
    const char *value = command + length + (command[length] == '=');
    const bool is_quoted = *value == '"' || *value == '\'';
    if (command[length] != '=' || sh->pool.bytes > LIMIT_TEXT_BYTES) {
        return false;
    }
    const bool is_plain = !strchr(value, '`') && !strstr(value, "$(");
    c_map_set(&sh->pool, &sh->variables, c_keep(&sh->pool, command, length),
              is_plain ? c_keep(&sh->pool, value + is_quoted,
                                strcspn(value + is_quoted, is_quoted ? "\"'" : " "))
                       : NULL);
    return is_plain;
}

static bool run_command(shell *sh, char *command) {
    static const char *const compound[] = {"for", "while", "until", "if", "case", "function", NULL};
    const bool is_suspect = strstr(command, "i2c") || strstr(command, "0x");
    char why[BUS_WHY_BYTES];
    snprintf(why, sizeof why, "\"%.50s\" is not i2cset, i2cget, i2ctransfer or sleep", command);
    const char *name = NULL;
    sh->words.count = sh->next = 0;
    sh->has_exited = strcmp(command, "exit") == 0 || io_starts_with(command, "exit ");
    for (char *word; (word = io_next_field(&command, " ")) && !strpbrk(word, "<>");) {
        if (name) {
            *IO_PUSH(&sh->words) = unquoted(word);
        } else if (io_find_word(word, compound) >= 0 || strstr(word, "()")) {
            return bus_fail(
                sh->parser,
                "loops, conditions and functions cannot be replayed; run the script under "
                "`linelock exec`, or paste what `sh -x` prints");
        } else if (strcmp(word, "echo") == 0 || strcmp(word, "printf") == 0) {
            bus_skip_line(sh->parser, false, why);
            return true;
        } else if (strstr(word, "i2c") || io_ends_with(word, "sleep")) {
            name = word;
        }
    }
    name = name ? name : "";
    if (io_ends_with(name, "sleep")) {
        return sleep_for(sh, io_ends_with(name, "usleep") ? 1e-6 : 1);
    }
    bool (*const tool)(shell *) = io_ends_with(name, "i2cset")        ? i2cset
                                  : io_ends_with(name, "i2cget")      ? i2cget
                                  : io_ends_with(name, "i2ctransfer") ? i2ctransfer
                                                                      : NULL;
    sh->unanswered = *name ? sh->parser->log->entries.count : sh->unanswered;
    if (!tool && !sh->has_exited) {
        bus_skip_line(sh->parser, is_suspect, why);
    }
    return !tool || tool(sh);
}

static bool take_command(shell *sh, const char *written) {
    char *command = expand(sh, written);
    const bool ok = !*command || take_assignment(sh, command) || run_command(sh, command);
    free(command);
    return ok;
}

/* A # begins a comment, unless it ends root's prompt: "board:~# " or BusyBox's "/tmp # ". */
static void cut_comment(const shell *sh, char *line) {
    char *space = strchr(line, ' ');
    bool has_prompt = space && space[1] == '#' && strchr("/~", *line);
    char *hash = has_prompt ? space + 2 : line + (sh->hash_is_prompt && *line == '#');
    while ((hash = strchr(hash, '#')) && hash != line && hash[-1] != ' ') {
        hash++;
    }
    if (hash) {
        *hash = '\0';
    }
}

/* Whether every command stands behind a #, which is then a prompt. */
static bool is_all_behind_hashes(const char *text) {
    for (const char *line = text; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        if (*line != '#' && memmem(line, length, "i2c", 3)) {
            return false;
        }
        line += length;
    }
    return true;
}

static bool take_line(shell *sh, char *line) {
    if (io_starts_with(line, "0x")) {
        take_output(sh, line);
        return true;
    }
    if (io_starts_with(line, "error: read failed") || io_starts_with(line, "error: write failed") ||
        io_starts_with(line, "error: sending messages failed")) {
        bus_log *log = sh->parser->log;
        if (sh->unanswered < log->entries.count) {
            log->entries.items[sh->unanswered].answer = BUS_UNANSWERED;
        }
        return true;
    }
    cut_comment(sh, line);
    /* What follows || runs only after a failure. */
    for (bool is_fallback = false; line && *line;) {
        const size_t length = strcspn(line, ";&|");
        const bool next_is_fallback = io_starts_with(line + length, "||");
        const char *command = io_next_field(&line, ";&|");
        if (sh->has_exited || is_fallback) {
            if (*command) {
                bus_skip_line(sh->parser, false,
                              sh->has_exited ? "a command after exit"
                                             : "a command that runs only after a failure");
            }
        } else if (!take_command(sh, command)) {
            return false;
        }
        is_fallback = next_is_fallback || (is_fallback && !*command);
    }
    return true;
}

bool bus_read_script(bus_parser *parser) {
    /* A continued line keeps its line break, as a blank line after it, so that numbers hold. */
    size_t breaks = 0;
    char *out = parser->rest;
    for (const char *in = parser->rest; *in; in++) {
        if (in[0] == '\\' && in[1] == '\n') {
            in += in[2] == ' ' ? 2 : 1;
            breaks++;
            continue;
        }
        for (*out++ = *in; *in == '\n' && breaks; breaks--) {
            *out++ = '\n';
        }
    }
    *out = '\0';
    shell *sh = io_alloc(1, sizeof *sh);
    sh->parser = parser;
    sh->hash_is_prompt = is_all_behind_hashes(parser->rest);
    bool ok = true;
    for (char *line; ok && (line = bus_next_line(parser));) {
        ok = take_line(sh, line);
    }
    c_pool_free(&sh->pool);
    free(sh->words.items);
    free(sh);
    return ok;
}
