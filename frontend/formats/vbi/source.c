#include "frontend/formats/vbi/source.h"

#include "frontend/formats/vbi/entry.h"
#include "frontend/formats/vbi/time_code.h"
#include "frontend/formats/vbi/words.h"

#include <string.h>

typedef struct line_use {
    uint16_t entry; /* from 1; 0 for none */
    uint16_t rank;  /* among that entry's lines, from 0 */
} line_use;

struct vbi_source {
    unsigned frame_lines;
    IO_ARRAY(vbi_entry) entries;
    line_use lines[VBI_LINES_MAX + 1];
};

/* ---- Sending ---- */

static uint64_t frames_of_records(const vbi_entry *entry) {
    return (entry->record_count + entry->line_count - 1) / entry->line_count;
}

/* A long file starts again with a new frame, so that a run of its length sends it exactly once. */
static bool fill_record(const vbi_entry *entry, uint64_t frame, unsigned rank, ll_vbi_line *data) {
    const bool is_long_file = entry->mapped_bytes != 0 && entry->record_count > entry->line_count;
    const uint64_t number = is_long_file
                                ? frame % frames_of_records(entry) * entry->line_count + rank
                                : (frame * entry->line_count + rank) % entry->record_count;
    if (number >= entry->record_count) {
        return false;
    }
    const uint8_t *record = vbi_record_at(entry, (size_t)number);
    if (data->service == LL_SERVICE_RAW) {
        data->samples.values = record;
    } else {
        memcpy(data->data, record, entry->record_bytes);
    }
    return true;
}

static void fill_time_code(const vbi_entry *entry, uint64_t frame, unsigned line,
                           unsigned frame_lines, ll_vbi_line *data) {
    ll_time_code code =
        vbi_time_code_at(vbi_time_code_frames(&entry->first_code, frame_lines) + frame, frame_lines,
                         entry->first_code.drop_frame);
    code.second_field = line > frame_lines / 2;
    ll_vitc_encode(&code, frame_lines, data->data);
}

static bool send_line(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    const vbi_source *source = user;
    if (line > VBI_LINES_MAX || source->lines[line].entry == 0) {
        return false;
    }
    const vbi_entry *entry = &source->entries.items[source->lines[line].entry - 1];
    *data = entry->line;
    switch (entry->supply) {
    case VBI_SUPPLY_RECORDS:
        return fill_record(entry, frame, source->lines[line].rank, data);
    case VBI_SUPPLY_CAPTIONS:
        vbi_captions_at(&entry->captions, frame, data->data);
        break;
    case VBI_SUPPLY_TIME_CODE:
        fill_time_code(entry, frame, line, source->frame_lines, data);
        break;
    }
    return true;
}

void vbi_source_attach(vbi_source *source, ll_signal *signal) {
    signal->vbi = send_line;
    signal->vbi_user = source;
}

uint64_t vbi_source_frames(const vbi_source *source) {
    uint64_t longest = 1;
    for (size_t i = 0; i < source->entries.count; i++) {
        const vbi_entry *entry = &source->entries.items[i];
        const uint64_t frames = entry->supply == VBI_SUPPLY_CAPTIONS ? entry->captions.frames
                                                                     : frames_of_records(entry);
        longest = frames > longest ? frames : longest;
    }
    return longest;
}

vbi_time_base vbi_source_time_base(const vbi_source *source) {
    for (unsigned line = 1; source && line <= source->frame_lines / 2; line++) {
        const unsigned entry = source->lines[line].entry;
        if (entry != 0 && source->entries.items[entry - 1].supply == VBI_SUPPLY_CAPTIONS) {
            return source->entries.items[entry - 1].captions.time_base;
        }
    }
    return (vbi_time_base){0};
}

/* ---- Reading an entry ---- */

static bool read_service(vbi_reader *reader, ll_vbi_line *line) {
    const char *file = "";
    const char *name = NULL;
    if (!vbi_take_text(reader, VBI_KEY_FILE, &file) ||
        !vbi_take_text(reader, VBI_KEY_SERVICE, &name)) {
        return false;
    }
    line->service = vbi_file_service(file);
    if (!name) {
        return line->service != LL_SERVICE_NONE || io_fail(reader->error, "\"service\" is missing");
    }
    return vbi_service_from_name(name, &line->service, reader->error);
}

bool vbi_entries_send(const cJSON *entries, ll_service service) {
    io_error ignored;
    for (const cJSON *item = entries ? entries->child : NULL; item; item = item->next) {
        vbi_reader reader = {.error = &ignored};
        ll_vbi_line line = {.size = sizeof line};
        if (vbi_reader_open(&reader, item) && read_service(&reader, &line) &&
            line.service == service) {
            return true;
        }
    }
    return false;
}

static bool read_errors(vbi_reader *reader, ll_vbi_line *line) {
    int64_t level = 0;
    int64_t timing = 0;
    int64_t rate = 0;
    const bool ok = vbi_take_integer(reader, VBI_KEY_LEVEL_ERROR, -100, 100, &level) &&
                    vbi_take_integer(reader, VBI_KEY_TIMING_ERROR, -4000, 4000, &timing) &&
                    vbi_take_integer(reader, VBI_KEY_RATE_ERROR, -100000, 100000, &rate);
    line->level_error_percent = (int32_t)level;
    line->timing_error_ns = (int32_t)timing;
    line->rate_error_ppm = (int32_t)rate;
    return ok;
}

static bool require(vbi_reader *reader, vbi_key key, ll_service service) {
    return vbi_take(reader, key) || io_fail(reader->error, "a %s entry needs \"%s\"",
                                            ll_service_name(service), vbi_key_name(key));
}

enum { FIRST_FREE_NS = 6000, LINE_NS = 64000 };

static bool read_custom(vbi_reader *reader, ll_vbi_custom *custom) {
    int64_t rate = 0;
    int64_t start = 10500;
    if (!require(reader, VBI_KEY_RATE, LL_SERVICE_CUSTOM) ||
        !vbi_take_integer(reader, VBI_KEY_RATE, LL_VBI_RATE_MIN_HZ, LL_VBI_RATE_MAX_HZ, &rate) ||
        !vbi_take_integer(reader, VBI_KEY_START_NS, FIRST_FREE_NS, LINE_NS, &start) ||
        !require(reader, VBI_KEY_LEAD_IN, LL_SERVICE_CUSTOM)) {
        return false;
    }
    *custom = (ll_vbi_custom){(uint32_t)rate, (uint32_t)start};
    io_buffer bytes = {0};
    const bool ok = vbi_read_bytes(reader, reader->values[VBI_KEY_LEAD_IN], &bytes) &&
                    (bytes.size <= sizeof custom->lead_in ||
                     io_fail(reader->error, "a lead-in has up to 4 bytes, not %zu", bytes.size));
    for (size_t i = 0; ok && i < bytes.size; i++, custom->lead_in_bits += 8) {
        custom->lead_in |= (uint32_t)(uint8_t)bytes.data[i] << custom->lead_in_bits;
    }
    io_buffer_free(&bytes);
    return ok;
}

/* By default, the active part of a BT.601 line at twice the pixel rate. */
static bool read_sampling(vbi_reader *reader, ll_vbi_samples *samples) {
    int64_t count = 2 * LL_ACTIVE_PIXELS;
    int64_t rate = LL_CLOCK_HZ;
    int64_t start = reader->frame_lines == 525 ? 9037 : 9778;
    int64_t blanking = 64;
    int64_t white = 204;
    const bool ok = require(reader, VBI_KEY_FILE, LL_SERVICE_RAW) &&
                    vbi_take_integer(reader, VBI_KEY_SAMPLES, 2, 8192, &count) &&
                    vbi_take_integer(reader, VBI_KEY_RATE, 1000000, 100000000, &rate) &&
                    vbi_take_integer(reader, VBI_KEY_START_NS, 0, LINE_NS, &start) &&
                    vbi_take_integer(reader, VBI_KEY_BLANKING, 0, UINT8_MAX - 1, &blanking) &&
                    vbi_take_integer(reader, VBI_KEY_WHITE, 1, UINT8_MAX, &white);
    *samples = (ll_vbi_samples){
        NULL, (size_t)count, (uint32_t)rate, (uint32_t)start, (uint8_t)blanking, (uint8_t)white};
    return ok;
}

/* A service that the standard lacks has no usual line or length, so this comes first. */
static bool read_format(vbi_reader *reader, vbi_entry *entry) {
    ll_vbi_line *line = &entry->line;
    if (line->service == LL_SERVICE_CUSTOM) {
        return read_custom(reader, &line->custom);
    }
    if (line->service == LL_SERVICE_RAW) {
        const bool ok = read_sampling(reader, &line->samples);
        entry->record_bytes = line->samples.count;
        return ok;
    }
    line->count = entry->record_bytes = ll_service_bytes(line->service, reader->frame_lines);
    return line->count != 0 || ll_vbi_check(line, reader->frame_lines, 0, reader->error->message,
                                            sizeof reader->error->message);
}

/* Teletext from a file or as a page fills its lines. Captions keep to field 1; the rest take their
 * usual line in each field. */
static bool choose_lines(vbi_reader *reader, ll_service service) {
    enum { TELETEXT_LINES_625 = 16, TELETEXT_LINES_525 = 4 };
    const bool is_teletext = service <= LL_SERVICE_TELETEXT_D;
    unsigned count = 1;
    if (is_teletext && !reader->values[VBI_KEY_DATA]) {
        count = reader->frame_lines == 625 ? TELETEXT_LINES_625 : TELETEXT_LINES_525;
    }
    reader->first_line = ll_service_usual_line(service, reader->frame_lines, 1);
    for (unsigned field = 1; field <= (service == LL_SERVICE_CC ? 1U : 2U); field++) {
        const unsigned first = ll_service_usual_line(service, reader->frame_lines, field);
        memset(reader->lines + first, first != 0, count);
    }
    return reader->first_line != 0 || require(reader, VBI_KEY_LINE, service);
}

static bool read_lines(vbi_reader *reader, ll_service service) {
    const cJSON *one = vbi_take(reader, VBI_KEY_LINE);
    const cJSON *many = vbi_take(reader, VBI_KEY_LINES);
    if (one && many) {
        return io_fail(reader->error, "give \"line\" or \"lines\", not both");
    }
    return one || many ? vbi_read_lines(reader, one ? one : many) : choose_lines(reader, service);
}

static bool add_payload(vbi_reader *reader, const cJSON *value, vbi_entry *entry) {
    const size_t before = entry->made.size;
    if (!vbi_read_bytes(reader, value, &entry->made)) {
        return false;
    }
    const size_t count = entry->made.size - before;
    if (before > 0) {
        return count == entry->record_bytes ||
               io_fail(reader->error, "this payload has %zu bytes, but the first has %zu", count,
                       entry->record_bytes);
    }
    entry->line.count = entry->record_bytes = count;
    /* On a line that can carry anything, so that the fault is the payload's. */
    return ll_vbi_check(&entry->line, reader->frame_lines, 20, reader->error->message,
                        sizeof reader->error->message);
}

static bool read_sequence(vbi_reader *reader, vbi_entry *entry) {
    const cJSON *list = vbi_take(reader, VBI_KEY_SEQUENCE);
    if (!cJSON_IsArray(list) || !list->child) {
        return io_fail(reader->error, "expected a list of payloads");
    }
    for (const cJSON *item = list->child; item; item = item->next) {
        if (!add_payload(reader, item, entry)) {
            return false;
        }
    }
    return true;
}

static bool read_payload(vbi_reader *reader, vbi_entry *entry) {
    vbi_key given = VBI_KEY_COUNT;
    for (vbi_key key = VBI_KEY_DATA; key <= VBI_KEY_LABEL; key++) {
        if (!vbi_take(reader, key)) {
            continue;
        }
        if (given != VBI_KEY_COUNT) {
            return io_fail(reader->error, "give \"%s\" or \"%s\", not both", vbi_key_name(given),
                           vbi_key_name(key));
        }
        given = key;
    }
    switch (given) {
    case VBI_KEY_COUNT:
        reader->fault = reader->object;
        return io_fail(reader->error, "the %s entry has no payload; give it \"data\" or \"%s\"",
                       ll_service_name(entry->line.service),
                       vbi_plain_key(entry->line.service) == VBI_KEY_DATA
                           ? "sequence"
                           : vbi_key_name(vbi_plain_key(entry->line.service)));
    case VBI_KEY_DATA:
        return add_payload(reader, reader->values[given], entry);
    case VBI_KEY_SEQUENCE:
        return read_sequence(reader, entry);
    case VBI_KEY_FILE:
        return vbi_read_file(reader, entry);
    default:
        return vbi_read_plain(reader, given, entry);
    }
}

static bool claim_lines(vbi_reader *reader, vbi_entry *entry, vbi_source *source) {
    vbi_take(reader, reader->values[VBI_KEY_LINES] ? VBI_KEY_LINES : VBI_KEY_LINE);
    for (unsigned line = 1; line <= VBI_LINES_MAX; line++) {
        if (!reader->lines[line]) {
            continue;
        }
        if (!ll_vbi_check(&entry->line, reader->frame_lines, line, reader->error->message,
                          sizeof reader->error->message)) {
            return false;
        }
        line_use *use = &source->lines[line];
        if (use->entry != 0) {
            return io_fail(reader->error, "%s cannot go on line %u, which carries %s already",
                           ll_service_name(entry->line.service), line,
                           ll_service_name(source->entries.items[use->entry - 1].line.service));
        }
        *use = (line_use){(uint16_t)source->entries.count, (uint16_t)entry->line_count++};
    }
    return true;
}

static bool read_entry(vbi_reader *reader, const cJSON *object, vbi_source *source) {
    vbi_entry *entry = IO_PUSH(&source->entries);
    ll_vbi_line *line = &entry->line;
    line->size = sizeof *line;
    if (!vbi_reader_open(reader, object) || !read_service(reader, line) ||
        !read_format(reader, entry) || !read_errors(reader, line) ||
        !read_lines(reader, line->service) || !read_payload(reader, entry) ||
        !vbi_reader_close(reader, line->service)) {
        return false;
    }
    if (entry->made.size > 0) {
        entry->records = (const uint8_t *)entry->made.data;
        entry->record_count = entry->made.size / entry->record_bytes;
    }
    line->samples.values = line->service == LL_SERVICE_RAW ? entry->records : NULL;
    return claim_lines(reader, entry, source);
}

vbi_source *vbi_source_read(const cJSON *entries, ll_standard standard, const char *folder,
                            const cJSON **fault, io_error *error) {
    vbi_source *source = io_alloc(1, sizeof *source);
    source->frame_lines = ll_standard_lines(standard);
    vbi_reader reader = {source->frame_lines, folder, error};
    const bool is_list = cJSON_IsArray(entries);
    for (const cJSON *item = is_list ? entries->child : entries; item;
         item = is_list ? item->next : NULL) {
        if (!read_entry(&reader, item, source)) {
            *fault = reader.fault;
            vbi_source_free(source);
            return NULL;
        }
    }
    return source;
}

void vbi_source_free(vbi_source *source) {
    if (!source) {
        return;
    }
    for (size_t i = 0; i < source->entries.count; i++) {
        vbi_entry *entry = &source->entries.items[i];
        vbi_unmap_file(entry);
        io_buffer_free(&entry->made);
        free(entry->captions.cues.items);
    }
    free(source->entries.items);
    free(source);
}
