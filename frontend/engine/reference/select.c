#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/engine/reference/reference.h"

#include <stdio.h>
#include <string.h>

const char *reference_topic_names(size_t index) {
    static const char *const names[TOPIC_COUNT] = {"summary",     "pins",       "registers",
                                                   "assumptions", "parameters", "diagnostics"};
    return index < TOPIC_COUNT ? names[index] : NULL;
}

/* `guess` learns the names that did not match. */
static bool mentions(const reference *ref, const ll_register *reg, io_guess *guess) {
    bool found = strcasestr(reg->name, guess->word);
    ll_field field;
    for (size_t i = 0; !found && reference_field(ref, reg, i, &field); i++) {
        found = strcasestr(field.name, guess->word) || strcasestr(field.meaning, guess->word);
        io_guess_consider(guess, field.name);
    }
    return found;
}

static bool add_matching(reference *ref, io_guess *guess) {
    size_t before = ref->entries.count;
    for (ll_space space = LL_SPACE_DIRECT; space <= LL_SPACE_INDIRECT; space++) {
        for (unsigned address = 0; address < ll_model_space_size(ref->model, space); address++) {
            ll_register reg = {.size = sizeof reg};
            if (ll_model_register(ref->model, space, address, &reg) && reg.element == 0 &&
                mentions(ref, &reg, guess)) {
                *IO_PUSH(&ref->entries) = (reference_entry){
                    .reg = reg, .count = reg.elements ? reg.elements : 1, .value = reg.reset_value};
            }
        }
    }
    return ref->entries.count > before;
}

void reference_select_all(reference *ref) {
    for (size_t topic = 0; topic < TOPIC_COUNT; topic++) {
        ref->shows[topic] = true;
    }
    add_matching(ref, &(io_guess){.word = ""});
}

static bool parse_space(const reference *ref, const char *name, ll_space *space, io_error *error) {
    const char *own_name = ll_model_space_name(ref->model, LL_SPACE_INDIRECT);
    const char *const known[] = {"direct", own_name ? "indirect" : NULL, own_name, NULL};
    int index = io_find_word(name, known);
    *space = index > 0 ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT;
    return index >= 0 || io_fail_unknown(error, "register space", name, known);
}

/* "[space:]address[=value]". An address too high to be direct needs no space. */
static bool add_address(reference *ref, char *query, io_error *error) {
    char *address_text = io_next_field(&query, "=");
    const char *space_name = strchr(address_text, ':') ? io_next_field(&address_text, ":") : NULL;
    ll_space space = LL_SPACE_DIRECT;
    uint64_t address;
    if ((space_name && !parse_space(ref, space_name, &space, error)) ||
        !io_parse_hex(address_text, UINT16_MAX, &address, error)) {
        return false;
    }
    if (!space_name && address >= ll_model_space_size(ref->model, space)) {
        space = LL_SPACE_INDIRECT;
    }

    ll_register reg = {.size = sizeof reg};
    if (address >= ll_model_space_size(ref->model, space)) {
        return io_fail(error, "%02Xh is beyond the last register", (unsigned)address);
    }
    if (!ll_model_register(ref->model, space, (unsigned)address, &reg)) {
        return io_fail(error, "%02Xh is reserved: there is no register there", (unsigned)address);
    }
    uint64_t value = reg.reset_value;
    if (query && !io_parse_hex(query, (1U << reg.bits) - 1, &value, error)) {
        return false;
    }
    *IO_PUSH(&ref->entries) =
        (reference_entry){.reg = reg, .count = 1, .has_value = query, .value = (uint16_t)value};
    return true;
}

bool reference_select(reference *ref, const char *query, io_error *error) {
    io_guess guess = {.word = query};
    for (size_t topic = 0; topic < TOPIC_COUNT; topic++) {
        if (io_same_word(query, reference_topic_names(topic))) {
            ref->shows[topic] = true;
            return topic != TOPIC_REGISTERS || add_matching(ref, &(io_guess){.word = ""});
        }
        io_guess_consider(&guess, reference_topic_names(topic));
    }

    ref->shows[TOPIC_REGISTERS] = true;
    bool is_address = strpbrk(query, ":=") || io_parse_hex(query, UINT16_MAX, &(uint64_t){0}, NULL);
    if (is_address) {
        char *copy = io_copy_text(query);
        bool found = add_address(ref, copy, error);
        free(copy);
        /* "ADC" is both hex and a word. */
        return found || (!strpbrk(query, "0123456789") && add_matching(ref, &guess));
    }
    if (add_matching(ref, &guess)) {
        return true;
    }
    io_error_set(error, "no register mentions \"%s\"", query);
    if (guess.nearest) {
        io_error_append(error, "; did you mean \"%s\"?", guess.nearest);
    }
    return false;
}

void reference_print_topics(const reference *ref, reference_printer *const printers[TOPIC_COUNT]) {
    const char *gap = "";
    for (size_t topic = 0; topic < TOPIC_COUNT; topic++) {
        if (ref->shows[topic]) {
            fputs(gap, ref->out);
            printers[topic](ref);
            gap = "\n";
        }
    }
}
