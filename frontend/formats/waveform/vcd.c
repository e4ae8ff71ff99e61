/* Value change dumps (IEEE 1364 section 18), with the nine values of VHDL's std_logic. */
#include "frontend/base/words.h"
#include "frontend/formats/waveform/readers.h"
#include "frontend/formats/waveform/text_lines.h"

#include <string.h>

enum { IS_VALUE = 4, SCOPE_BYTES_MAX = 4096 };

/* A waveform_value for each character, with IS_VALUE. */
static const uint8_t values[256] = {
    ['0'] = 4, ['l'] = 4, ['L'] = 4, ['1'] = 5, ['h'] = 5, ['H'] = 5, ['z'] = 6, ['Z'] = 6,
    ['x'] = 7, ['X'] = 7, ['u'] = 7, ['U'] = 7, ['w'] = 7, ['W'] = 7, ['-'] = 7};

/* What an identifier code stands for. */
typedef struct variable {
    uint64_t key; /* 0 marks a free place in the table */
    unsigned first_wire, width;
} variable;

typedef struct vcd_reader {
    text_lines *lines;
    char *rest; /* of the present line, or NULL */
    variable *table;
    size_t capacity, count; /* the capacity is a power of two */
    double tick_seconds;
    uint64_t tick, next_tick;
    bool has_row; /* begun by a time or a change, and not yet given */
} vcd_reader;

/* The next word, ended in place. NULL at the end. */
static inline char *next_word(vcd_reader *vcd) {
    char *word = vcd->rest ? vcd->rest : text_lines_next(vcd->lines);
    if (!word) {
        return NULL;
    }
    while ((unsigned char)*word <= ' ' && *word) {
        word++;
    }
    char *end = word;
    while ((unsigned char)*end > ' ') {
        end++;
    }
    vcd->rest = *end ? end + 1 : NULL;
    *end = '\0';
    return word;
}

/* Codes of up to eight characters are their own keys; longer ones are folded. */
static inline uint64_t key_of(const char *code) {
    uint64_t key = 0;
    for (; *code; code++) {
        key = (key << 8 | (uint8_t)*code) + (key >> 56) * 0x9E3779B97F4A7C15U;
    }
    return key;
}

static inline variable *place_of(const vcd_reader *vcd, uint64_t key) {
    size_t at = (size_t)(key * 0x9E3779B97F4A7C15U >> 32);
    while (vcd->table[at &= vcd->capacity - 1].key != key && vcd->table[at].key != 0) {
        at++;
    }
    return &vcd->table[at];
}

static void grow_table(vcd_reader *vcd) {
    variable *old = vcd->table;
    const size_t old_capacity = vcd->capacity;
    vcd->capacity = old_capacity != 0 ? 2 * old_capacity : 256;
    vcd->table = io_alloc(vcd->capacity, sizeof *old);
    for (size_t i = 0; i < old_capacity; i++) {
        *place_of(vcd, old[i].key) = old[i];
    }
    free(old);
}

/* ---- The header ---- */

/* The words up to $end, with a space after each. False if the file ends first. */
static bool read_command(vcd_reader *vcd, io_buffer *words) {
    io_buffer_clear(words);
    for (const char *word; (word = next_word(vcd));) {
        if (strcmp(word, "$end") == 0) {
            return true;
        }
        if (words->size < SCOPE_BYTES_MAX) {
            io_buffer_print(words, "%s ", word);
        }
    }
    return false;
}

static bool take_variable(waveform *self, const char *scope, char *words) {
    vcd_reader *vcd = self->state;
    const char *type = io_next_field(&words, " ");
    const char *size = io_next_field(&words, " ");
    const char *code = io_next_field(&words, " ");
    const char *name = io_next_field(&words, " ");
    if (!name || !*name) {
        return text_lines_fail(vcd->lines, &self->failure,
                               "$var needs a type, a size, a code and a name");
    }
    const bool has_levels = !strstr(type, "real") && !strstr(type, "string") &&
                            !strstr(type, "event") && !strstr(type, "parameter");
    const unsigned long width = has_levels ? strtoul(size, NULL, 10) : 0;
    const char *rest = words ? io_trim(words) : "";
    char *path = io_format("%s%s%s%s", scope, name + (*name == '\\'),
                           *rest && *rest != '[' ? " " : "", rest);
    waveform_signal *signal =
        waveform_declare(self, path, width > WAVEFORM_WIDTH_MAX ? 0 : (unsigned)width);
    free(path);
    if (2 * vcd->count >= vcd->capacity) {
        grow_table(vcd);
    }
    variable *known = place_of(vcd, key_of(code));
    if (known->key == 0) {
        *known = (variable){key_of(code), signal->first_wire, signal->width};
        vcd->count++;
    } else {
        self->wire_count -= signal->width;
        signal->first_wire = known->first_wire;
        signal->width = known->width;
    }
    return true;
}

static double read_timescale(const char *words) {
    static const char units[] = "munpf";
    char *unit = NULL;
    double seconds = (double)strtoul(words, &unit, 10);
    unit += strspn(unit, ".0 ");
    const char *prefix = *unit ? strchr(units, *unit) : NULL;
    for (const char *at = units; prefix && at <= prefix; at++) {
        seconds /= 1000;
    }
    return seconds > 0 ? seconds : 1;
}

typedef struct scope_path {
    io_buffer text;           /* with a full stop after each name */
    IO_ARRAY(size_t) lengths; /* that it had before each */
} scope_path;

static void enter_scope(scope_path *scope, char *words) {
    io_next_field(&words, " ");
    *IO_PUSH(&scope->lengths) = scope->text.size;
    if (words && scope->text.size < SCOPE_BYTES_MAX) {
        io_buffer_print(&scope->text, "%s.", io_trim(words));
    }
}

static void leave_scope(scope_path *scope) {
    if (scope->lengths.count > 0) {
        scope->text.size = scope->lengths.items[--scope->lengths.count];
        scope->text.data[scope->text.size] = '\0';
    }
}

static bool open_vcd(waveform *self, const waveform_options *options) {
    static const char *const commands[] = {"$var",       "$scope",          "$upscope",
                                           "$timescale", "$enddefinitions", NULL};
    enum { VAR, SCOPE, UPSCOPE, TIMESCALE, END_DEFINITIONS };
    (void)options;
    vcd_reader *vcd = self->state = io_alloc(1, sizeof *vcd);
    vcd->lines = text_lines_open(self->source, false);
    vcd->tick_seconds = 1;
    grow_table(vcd);
    self->has_times = self->holds_changes = true;
    snprintf(self->kind, sizeof self->kind, "VCD");
    io_buffer words = {0};
    scope_path scope = {0};
    io_buffer_clear(&scope.text);
    bool is_ok = true, has_ended = false;
    for (const char *word; is_ok && !has_ended && (word = next_word(vcd));) {
        const int command = io_find_word(word, commands);
        if (*word != '$' || !read_command(vcd, &words)) {
            continue;
        }
        is_ok = command != VAR || take_variable(self, scope.text.data, words.data);
        if (command == SCOPE) {
            enter_scope(&scope, words.data);
        } else if (command == UPSCOPE) {
            leave_scope(&scope);
        } else if (command == TIMESCALE) {
            vcd->tick_seconds = read_timescale(words.data);
        }
        has_ended = command == END_DEFINITIONS;
    }
    io_buffer_free(&words);
    io_buffer_free(&scope.text);
    free(scope.lengths.items);
    return is_ok && text_lines_ok(vcd->lines, &self->failure) &&
           (has_ended ||
            text_lines_fail(vcd->lines, &self->failure, "the dump ends before $enddefinitions"));
}

/* ---- Changes ---- */

static void skip_to(vcd_reader *vcd, const char *keyword) {
    const char *word = next_word(vcd);
    while (word && strcasecmp(word, keyword) != 0) {
        word = next_word(vcd);
    }
}

static bool rewind_vcd(waveform *self, bool is_last_time) {
    vcd_reader *vcd = self->state;
    text_lines_close(vcd->lines);
    vcd->lines = text_lines_open(self->source, is_last_time);
    vcd->rest = NULL;
    vcd->next_tick = 0;
    vcd->has_row = false;
    skip_to(vcd, "$enddefinitions");
    return text_lines_ok(vcd->lines, &self->failure);
}

/* A simulator that is stopped leaves half a line at the end, which is no mistake. */
static bool refuse(waveform *self, const char *word, const char *what) {
    vcd_reader *vcd = self->state;
    (void)text_lines_fail(vcd->lines, &self->failure, "\"%.40s\" is not %s", word, what);
    self->failed = next_word(vcd);
    return false;
}

/* A short value is extended to the left with 0, or with its own x or z. */
static bool set_vector(waveform *self, const variable *target, const char *digits, size_t count) {
    const unsigned first = values[(uint8_t)digits[0]];
    const unsigned fill = first & WAVEFORM_FLOATING ? first : IS_VALUE;
    unsigned valid = IS_VALUE;
    for (unsigned done = 0; done < target->width; done += 64) {
        const unsigned width = target->width - done < 64 ? target->width - done : 64;
        const size_t taken = count < width ? count : width;
        waveform_word word = {fill & 1U ? UINT64_MAX : 0, fill & 2U ? UINT64_MAX : 0};
        for (size_t i = count - taken; i < count; i++) {
            const unsigned value = values[(uint8_t)digits[i]];
            valid &= value;
            word = (waveform_word){word.low_bits << 1 | (value & 1U),
                                   word.high_bits << 1 | (value >> 1 & 1U)};
        }
        count -= taken;
        waveform_set(self, target->first_wire + done, width, word);
    }
    return valid;
}

/* The digits are followed by the code, which is nearly always on the same line. */
static bool take_vector(waveform *self, const char *word) {
    vcd_reader *vcd = self->state;
    char kept[WAVEFORM_WIDTH_MAX + 2];
    if (!vcd->rest) {
        snprintf(kept, sizeof kept, "%s", word);
        word = kept;
    }
    const char *code = next_word(vcd);
    if (!code) {
        return false;
    }
    const variable *target = place_of(vcd, key_of(code));
    if (target->key == 0) {
        return refuse(self, code, "a code that $var has declared");
    }
    return (*word != 'b' && *word != 'B') || set_vector(self, target, word + 1, strlen(word + 1)) ||
           refuse(self, word, "a binary value");
}

static bool take_change(waveform *self, const char *word) {
    const unsigned value = values[(uint8_t)*word];
    if (value && word[1]) {
        const variable *target = place_of(self->state, key_of(word + 1));
        if (target->width == 1) {
            waveform_set_wire(self, target->first_wire, value & 3U);
            return true;
        }
        return target->key != 0 ? set_vector(self, target, word, 1)
                                : refuse(self, word + 1, "a code that $var has declared");
    }
    if (value || (*word && strchr("bBrRsS", *word))) {
        char scalar[] = {'b', *word, '\0'};
        return take_vector(self, value ? scalar : word);
    }
    if (strcmp(word, "$comment") == 0) {
        skip_to(self->state, "$end");
    }
    return *word == '$' || !*word || refuse(self, word, "a time or a value change");
}

static bool next_vcd(waveform *self) {
    vcd_reader *vcd = self->state;
    vcd->tick = vcd->next_tick;
    for (const char *word; (word = next_word(vcd));) {
        if (*word != '#') {
            vcd->has_row |= *word != '$';
            if (!take_change(self, word)) {
                break;
            }
            continue;
        }
        uint64_t tick = 0;
        const char *digit = word + 1;
        for (; (unsigned)(*digit - '0') < 10; digit++) {
            tick = tick * 10 + (unsigned)(*digit - '0');
        }
        if ((*digit && *digit != '.') || (vcd->has_row && tick < vcd->tick)) {
            refuse(self, word, *digit ? "a time" : "later than the time before it");
            break;
        }
        vcd->next_tick = tick;
        if (vcd->has_row && tick > vcd->tick) {
            return true;
        }
        vcd->tick = tick;
        vcd->has_row = true;
    }
    const bool has_row = vcd->has_row;
    vcd->has_row = false;
    self->failed = self->failed || !text_lines_ok(vcd->lines, &self->failure);
    return has_row && !self->failed;
}

static double seconds_vcd(const waveform *self) {
    const vcd_reader *vcd = self->state;
    return (double)vcd->tick * vcd->tick_seconds;
}

static void close_vcd(void *state) {
    vcd_reader *vcd = state;
    text_lines_close(vcd->lines);
    free(vcd->table);
    free(vcd);
}

const waveform_reader waveform_vcd = {open_vcd, rewind_vcd, next_vcd, seconds_vcd, close_vcd};
