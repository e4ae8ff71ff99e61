#include "frontend/formats/vbi/captions.h"
#include "frontend/formats/vbi/words.h"

#include <inttypes.h>
#include <string.h>

enum {
    SERVICES = LL_SERVICE_RAW + 1,
    LINES = 1024,
    PAGES = 0x900, /* 100h to 8FFh */
    TRANSCRIPT_BYTES = 2000,
    BRIEF_BYTES = 100, /* of a transcript in a line of text */
    BRIEF_PAGES = 12,
    SECOND_FIELD_LINE = 264, /* no captions come near it, on 525 lines or 625 */
};

typedef struct tally {
    uint64_t packets, errors;
    bool lines[LINES];
    ll_vbi_line first, last;
} tally;

typedef struct transcript {
    char text[TRANSCRIPT_BYTES];
    size_t length;
    uint8_t last_control[2];
    bool wants_space, is_cut;
} transcript;

struct vbi_digest {
    tally services[SERVICES];
    transcript fields[2];
    bool pages[PAGES];
};

vbi_digest *vbi_digest_new(void) {
    return io_alloc(1, sizeof(vbi_digest));
}

void vbi_digest_free(vbi_digest *digest) {
    free(digest);
}

/* The start of the UTF-8 character that holds a byte. */
static size_t letter_start(const char *text, size_t offset) {
    while (offset > 0 && (text[offset] & 0xC0) == 0x80) {
        offset--;
    }
    return offset;
}

static void transcribe(transcript *field, const uint8_t pair[2]) {
    const vbi_caption_meaning meaning = vbi_caption_decode(pair);
    const bool is_repeat = meaning.is_control && memcmp(field->last_control, pair, 2) == 0;
    field->last_control[0] = is_repeat ? 0 : pair[0];
    field->last_control[1] = pair[1];
    if (is_repeat || meaning.letters[0] == '\0') {
        field->wants_space |= meaning.is_control && meaning.letters[0] == '\0';
        return;
    }
    field->is_cut |= field->length + 1 + sizeof meaning.letters > sizeof field->text;
    if (field->is_cut) {
        return;
    }
    if (meaning.replaces_last && !field->wants_space && field->length > 0) {
        field->length = letter_start(field->text, field->length - 1);
    }
    if (field->wants_space && field->length > 0 && field->text[field->length - 1] != ' ') {
        field->text[field->length++] = ' ';
    }
    field->wants_space = false;
    field->length = (size_t)(stpcpy(field->text + field->length, meaning.letters) - field->text);
}

static void note_page(vbi_digest *digest, const uint8_t *data) {
    unsigned magazine = 0;
    unsigned row = 0;
    if (ll_teletext_address_decode(data, &magazine, &row) && row == 0) {
        const int units = ll_hamming_decode(data[2]);
        const int tens = ll_hamming_decode(data[3]);
        if (units >= 0 && tens >= 0 && (tens & units) != 0xF) { /* FFh only fills time */
            digest->pages[magazine << 8 | (unsigned)(tens << 4 | units)] = true;
        }
    }
}

void vbi_digest_add(vbi_digest *digest, const ll_vbi_line *data, unsigned line, bool has_error) {
    tally *service = &digest->services[(unsigned)data->service < SERVICES ? data->service : 0];
    if (service->packets++ == 0) {
        service->first = *data;
    }
    service->last = *data;
    service->errors += has_error;
    service->lines[line % LINES] = true;
    if (data->service == LL_SERVICE_CC && data->count == 2) {
        transcribe(&digest->fields[line >= SECOND_FIELD_LINE], data->data);
    } else if (data->service == LL_SERVICE_TELETEXT_B && data->count >= 4) {
        note_page(digest, data->data);
    }
}

static void add_transcripts(const vbi_digest *digest, bool is_brief, io_buffer *out) {
    for (size_t i = 0; i < 2; i++) {
        const transcript *field = &digest->fields[i];
        const size_t shown = is_brief && field->length > BRIEF_BYTES
                                 ? letter_start(field->text, BRIEF_BYTES)
                                 : field->length;
        if (shown > 0) {
            io_buffer_print(out, "%s%s\"%.*s%s\"", out->size > 0 ? ", " : "",
                            i == 1 ? "field 2 " : "", (int)shown, field->text,
                            field->is_cut || shown < field->length ? "..." : "");
        }
    }
}

static void add_pages(const vbi_digest *digest, bool is_brief, io_buffer *out) {
    unsigned count = 0;
    for (unsigned page = 0; page < PAGES; page++) {
        count += digest->pages[page];
    }
    unsigned shown = 0;
    for (unsigned page = 0; page < PAGES && !(is_brief && shown == BRIEF_PAGES); page++) {
        if (digest->pages[page]) {
            io_buffer_print(out, "%s %X", shown++ > 0 ? "," : count > 1 ? "pages" : "page", page);
        }
    }
    if (shown < count) {
        io_buffer_print(out, " and %u more", count - shown);
    }
}

/* What a service said. The caller frees it. */
static char *summarise(const vbi_digest *digest, ll_service service, bool is_brief) {
    io_buffer out = {0};
    if (service == LL_SERVICE_CC) {
        add_transcripts(digest, is_brief, &out);
    } else if (service == LL_SERVICE_TELETEXT_B) {
        add_pages(digest, is_brief, &out);
    }
    if (out.size == 0) {
        const vbi_words first = vbi_describe(&digest->services[service].first);
        const vbi_words last = vbi_describe(&digest->services[service].last);
        const bool changed = strcmp(first.text, last.text) != 0;
        io_buffer_print(&out, "%s%s%s", first.text, changed ? " ... " : "",
                        changed ? last.text : "");
    }
    return out.data;
}

static void add_lines(const tally *service, io_buffer *out) {
    const char *before = NULL;
    for (unsigned line = 0; line < LINES; line++) {
        if (!service->lines[line]) {
            continue;
        }
        if (!before) {
            const bool is_alone = !memchr(service->lines + line + 1, true, LINES - line - 1);
            before = is_alone ? " on line " : " on lines ";
        }
        io_buffer_print(out, "%s%u", before, line);
        const unsigned first = line;
        while (line + 1 < LINES && service->lines[line + 1]) {
            line++;
        }
        if (line > first) {
            io_buffer_print(out, "-%u", line);
        }
        before = ", ";
    }
}

char *vbi_digest_text(const vbi_digest *digest, const char *indent) {
    io_buffer out = {0};
    io_buffer_clear(&out);
    for (ll_service id = LL_SERVICE_NONE; id <= LL_SERVICE_RAW; id++) {
        const tally *service = &digest->services[id];
        if (service->packets == 0) {
            continue;
        }
        io_buffer_print(&out, "%s%s: %" PRIu64 " packet%s", indent, ll_service_name(id),
                        service->packets, service->packets == 1 ? "" : "s");
        add_lines(service, &out);
        if (service->errors > 0) {
            io_buffer_print(&out, ", %" PRIu64 " with errors", service->errors);
        }
        char *summary = summarise(digest, id, true);
        io_buffer_print(&out, ": %s\n", summary);
        free(summary);
    }
    return out.data;
}

cJSON *vbi_digest_json(const vbi_digest *digest) {
    cJSON *list = cJSON_CreateArray();
    for (ll_service id = LL_SERVICE_NONE; id <= LL_SERVICE_RAW; id++) {
        const tally *service = &digest->services[id];
        if (service->packets == 0) {
            continue;
        }
        cJSON *item = cJSON_CreateObject();
        cJSON_AddItemToArray(list, item);
        cJSON_AddStringToObject(item, "service", ll_service_name(id));
        cJSON_AddNumberToObject(item, "packets", (double)service->packets);
        cJSON_AddNumberToObject(item, "errors", (double)service->errors);
        cJSON *lines = cJSON_AddArrayToObject(item, "lines");
        for (unsigned line = 0; line < LINES; line++) {
            if (service->lines[line]) {
                cJSON_AddItemToArray(lines, cJSON_CreateNumber(line));
            }
        }
        char *summary = summarise(digest, id, false);
        cJSON_AddStringToObject(item, "text", summary);
        free(summary);
    }
    return list;
}
