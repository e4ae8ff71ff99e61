#include "tests/support/synthetic.h"

#include <string.h>

const uint8_t caption_packet[12] = {0x00, 0xFF, 0xFF, 0x91, 0x47, 0x41,
                                    0x15, 0x00, 0x94, 0x2C, 0xAE, 0x80};

uint8_t standard_code(bool f, bool v, bool h) {
    static const uint8_t codes[] = {0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1};
    return codes[4 * f + 2 * v + h];
}

static line_plan standard_plan(unsigned frame_lines, unsigned frame, unsigned line) {
    const bool is_525 = frame_lines == 525;
    const bool f = is_525 ? line < 4 || line >= 266 : line >= 313;
    const bool v = is_525 ? line < 20 || (line >= 264 && line < 283)
                          : line < 23 || (line >= 311 && line < 336) || line >= 624;
    return (line_plan){.frame_lines = frame_lines,
                       .line = line,
                       .field_index = 2 * frame + (line >= (is_525 ? 266U : 313U)),
                       .eav = standard_code(f, v, true),
                       .sav = standard_code(f, v, false),
                       .has_codes = true,
                       .width = ACTIVE,
                       .fill = -1};
}

static void put_code(uint8_t *at, uint8_t xy) {
    memcpy(at, (const uint8_t[]){0xFF, 0x00, 0x00, xy}, 4);
}

/* Returns the line's length. `eav_at` is where its EAV goes, if it has one. */
static size_t put_line(uint8_t *at, const line_plan *plan, uint8_t *eav_at) {
    const size_t active =
        (size_t)((ptrdiff_t)(plan->frame_lines == 525 ? 276 : 288) + plan->extra_blanking);
    for (size_t i = 0; i < active + ACTIVE; i++) {
        at[i] = i >= active && plan->fill >= 0 ? (uint8_t)plan->fill : (i % 2 ? 0x10 : 0x80);
    }
    if (eav_at) {
        put_code(eav_at, plan->eav);
    }
    if (plan->has_codes) {
        put_code(at + active - 4, plan->sav);
    }
    const bool has_picture = plan->has_codes && !plan->is_filled && !(plan->sav & 0x20);
    for (size_t i = 0; has_picture && i < plan->width; i++) {
        at[active + i] = (uint8_t)(16 + (i * 7 + plan->line + 31 * plan->field_index) % 220);
    }
    if (plan->packet) {
        memcpy(at + (plan->packet_after_sav ? active + 8 : 4), plan->packet, plan->packet_length);
    }
    return active + ACTIVE;
}

stream synthesise(unsigned frame_lines, unsigned frames, line_planner *planner) {
    stream out = {io_alloc((size_t)frames * frame_lines, LL_LINE_CLOCKS_MAX), 0};
    uint8_t *eav_at = out.bytes;
    for (unsigned i = 0; i < frames * frame_lines; i++) {
        line_plan plan = standard_plan(frame_lines, i / frame_lines, i % frame_lines + 1);
        if (planner) {
            planner(&plan);
        }
        out.count += put_line(out.bytes + out.count, &plan, eav_at);
        eav_at = plan.has_codes ? out.bytes + out.count - ACTIVE + plan.width : NULL;
    }
    return out;
}

static void on_line(void *user, const ll_stream_line *line) {
    reading *seen = user;
    *IO_PUSH(&seen->lines) = *line;
    for (size_t i = 0; i < line->packet_count; i++) {
        *IO_PUSH(&seen->packets) = *line->packets[i];
    }
}

static void on_field(void *user, const ll_stream_field *field) {
    reading *seen = user;
    *IO_PUSH(&seen->fields) = *field;
}

static void on_fault(void *user, const ll_stream_fault *fault) {
    reading *seen = user;
    seen_fault *kept = IO_PUSH(&seen->faults);
    *kept = (seen_fault){fault->kind, fault->place};
    strncpy(kept->text, fault->text, sizeof kept->text - 1);
}

reading read_with(ll_reader_options options, const uint8_t *bytes, size_t count, size_t piece) {
    reading seen = {0};
    options.size = sizeof options;
    options.on_line = on_line;
    options.on_field = on_field;
    options.on_fault = on_fault;
    options.user = &seen;
    ll_reader *reader = ll_reader_new(&options);
    piece = piece ? piece : count;
    for (size_t at = 0; at < count; at += piece) {
        ll_reader_push(reader, bytes + at, piece < count - at ? piece : count - at);
    }
    ll_reader_finish(reader);
    ll_reader_free(reader);
    return seen;
}

reading read_stream(const char *chip, stream in) {
    ck_assert(!chip || ll_dialect_find(chip));
    return read_with((ll_reader_options){.dialect = ll_dialect_find(chip)}, in.bytes, in.count, 0);
}

void reading_free(reading *seen) {
    free(seen->lines.items);
    free(seen->fields.items);
    free(seen->packets.items);
    free(seen->faults.items);
}

void assert_no_faults(const reading *seen) {
    if (seen->faults.count > 0) {
        const seen_fault *first = seen->faults.items;
        ck_abort_msg("%zu faults; at offset %llu, line %u: %s", seen->faults.count,
                     (unsigned long long)first->place.offset, first->place.line, first->text);
    }
}
