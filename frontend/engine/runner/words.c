#include "frontend/engine/runner/words.h"

#include <inttypes.h>
#include <string.h>

enum { VALUES_SHOWN = 16, STEP_TEXT_BYTES = 100 };

void words_place(io_buffer *text, const ll_place *place) {
    io_buffer_print(text, "frame %" PRIu64 " field %u line %u clock %u", place->frame, place->field,
                    place->line, place->line_clock);
}

void words_time(io_buffer *text, uint64_t clocks) {
    double seconds = (double)clocks / LL_CLOCK_HZ;
    if (seconds >= 1) {
        io_buffer_print(text, "%.2f s", seconds);
    } else if (seconds >= 1e-3) {
        io_buffer_print(text, "%.1f ms", seconds * 1e3);
    } else {
        io_buffer_print(text, "%.1f us", seconds * 1e6);
    }
}

void words_count(io_buffer *text, uint64_t count, const char *singular) {
    io_buffer_print(text, "%" PRIu64 " %s%s", count, singular, count == 1 ? "" : "s");
}

void words_range(io_buffer *text, vec_range range) {
    if (!range.given) {
        io_buffer_print(text, "any");
    } else if (range.min == range.max) {
        io_buffer_print(text, "%" PRIu64, range.min);
    } else if (range.max == UINT64_MAX) {
        io_buffer_print(text, "at least %" PRIu64, range.min);
    } else {
        io_buffer_print(text, "%" PRIu64 " to %" PRIu64, range.min, range.max);
    }
}

void words_values(io_buffer *text, vec_values values, size_t focus, unsigned bits) {
    size_t first = focus < VALUES_SHOWN ? 0 : focus - VALUES_SHOWN / 4;
    io_buffer_print(text, "%s", values.count == 0 ? "nothing" : first ? "... " : "");
    for (size_t i = first; i < values.count && i < first + VALUES_SHOWN; i++) {
        const char *space = i > first ? " " : "";
        if (values.masks && values.masks[i] == 0) {
            io_buffer_print(text, "%s%.*s", space, (int)bits / 4, "XXXX");
        } else {
            io_buffer_print(text, "%s%0*X", space, (int)bits / 4, values.items[i]);
        }
    }
    if (values.count > first + VALUES_SHOWN) {
        io_buffer_print(text, " ...");
    }
}

size_t values_differ(vec_values expected, const uint16_t *got, size_t count) {
    for (size_t i = 0; i < expected.count; i++) {
        if (i >= count || ((got[i] ^ expected.items[i]) & expected.masks[i])) {
            return i;
        }
    }
    return SIZE_MAX;
}

/* ---- Pins ---- */

vec_level pin_level(ll_pins pins, ll_pins pin, bool second_half) {
    if (pin & (LL_PIN_SCL | LL_PIN_SDA)) {
        return pins & pin ? VEC_HIGH : VEC_LOW;
    }
    if (pins & LL_FLOATS(pin)) {
        return VEC_FLOATING;
    }
    return pins & (second_half ? LL_SECOND_HALF(pin) : pin) ? VEC_HIGH : VEC_LOW;
}

const char *level_name(vec_level level) {
    return level == VEC_FLOATING ? "z" : level == VEC_HIGH ? "1" : "0";
}

const char *pin_name(const ll_model *model, ll_pins pin) {
    const char *name = ll_model_pin_name(model, pin);
    return name ? name : pin == LL_PIN_SCL ? "SCL" : pin == LL_PIN_SDA ? "SDA" : "the pin";
}

static void add_port(io_buffer *text, ll_pins pins, unsigned shift, ll_pins floats) {
    if (pins & floats) {
        io_buffer_print(text, "z");
    } else {
        io_buffer_print(text, "%02X", (uint8_t)(pins >> shift));
    }
}

void words_pin_differences(io_buffer *text, const ll_model *model, vec_pins wanted, ll_pins got) {
    const char *separator = "";
    ll_pins wrong = (got & wanted.mask) ^ wanted.levels;
    for (unsigned shift = 0; shift <= 8; shift += 8) {
        ll_pins bits = (ll_pins)UINT8_MAX << shift;
        ll_pins floats =
            shift && wanted.mask & LL_DATA_B_FLOATS ? LL_DATA_B_FLOATS : LL_DATA_FLOATS;
        if (!(wanted.mask & bits) || !(wrong & (bits | floats))) {
            continue;
        }
        io_buffer_print(text, "%s%s: wanted ", separator, shift ? "data_b" : "data");
        add_port(text, wanted.levels, shift, floats);
        io_buffer_print(text, ", got ");
        add_port(text, got, shift, floats);
        separator = "; ";
    }
    for (ll_pins pin = LL_PIN_HSYNC; pin <= LL_PIN_SDA;
         pin = pin == LL_PIN_AUX ? LL_PIN_SCL : pin << 1) {
        bool second_half = pin < LL_PIN_SCL && wanted.mask & LL_SECOND_HALF(pin);
        vec_level level = pin_level(wanted.levels, pin, second_half);
        if ((!second_half && !(wanted.mask & pin)) || level == pin_level(got, pin, second_half)) {
            continue;
        }
        io_buffer_print(text, "%s%s: wanted %s, got %s", separator, pin_name(model, pin),
                        level_name(level), level_name(pin_level(got, pin, second_half)));
        separator = "; ";
    }
}

/* ---- Results ---- */

void words_chip(io_buffer *text, const ll_chip *chip, unsigned channel) {
    if (!chip) {
        return;
    }
    const ll_model_info *info = ll_model_describe(ll_chip_model(chip));
    bool among_others = ll_board_chip(ll_chip_board(chip), 1);
    if (among_others) {
        io_buffer_print(text, "%s at %02Xh", info->name, ll_chip_address(chip));
    }
    if (channel && info->channels > 1) {
        io_buffer_print(text, "%schannel %u", among_others ? " " : "", channel);
    }
}

void words_origin(io_buffer *text, vec_origin origin) {
    json_place place = json_locate(origin.document, origin.node);
    io_buffer_print(text, "%s", json_name(origin.document));
    if (place.line) {
        io_buffer_print(text, ":%zu:%zu", place.line, place.column);
    }
}

void words_failure(io_buffer *text, const run_failure *failure, const char *indent) {
    const vec_step *step = failure->step;
    io_buffer_print(text, "%s", indent);
    if (step) {
        char json[STEP_TEXT_BYTES];
        vec_step_text(step, json, sizeof json);
        words_origin(text, step->origin);
        io_buffer_print(text, ": %s\n", json);
    } else {
        io_buffer_print(text, "strict:\n");
    }
    for (const char *line = failure->text; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        io_buffer_print(text, "%s  %.*s\n", indent, (int)length, line);
        line += length;
    }
    io_buffer_print(text, "%s  at ", indent);
    words_place(text, &failure->place);
    io_buffer_print(text, "\n");
    if (step && step->note) {
        io_buffer_print(text, "%s  note: %s\n", indent, step->note);
    }
    if (step && step->basis) {
        io_buffer_print(text, "%s  basis: %s\n", indent, step->basis);
    }
}

void words_diagnostic(io_buffer *text, const run_diagnostic *diagnostic, const char *indent) {
    io_buffer chip = {0};
    words_chip(&chip, diagnostic->chip, diagnostic->channel);
    io_buffer_print(text, "%s%s %s, %s%s", indent, ll_diagnostic_kind_name(diagnostic->kind),
                    diagnostic->id, chip.size ? chip.data : "", chip.size ? ", " : "");
    if (diagnostic->count > 1) {
        io_buffer_print(text, "%" PRIu64 " times from ", diagnostic->count);
    }
    words_place(text, &diagnostic->place);
    io_buffer_print(text, "\n");
    if (diagnostic->text) {
        io_buffer_print(text, "%s  %s\n", indent, diagnostic->text);
    }
    io_buffer_free(&chip);
}
