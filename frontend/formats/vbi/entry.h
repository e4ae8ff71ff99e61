/* One entry of an input's `vbi` list, and the reading of its keys. */
#ifndef FORMATS_VBI_ENTRY_H
#define FORMATS_VBI_ENTRY_H

#include "frontend/formats/vbi/captions.h"

#include <cjson/cJSON.h>

enum { VBI_LINES_MAX = 625 };

typedef enum vbi_supply {
    VBI_SUPPLY_RECORDS, /* payloads or sampled lines, one after another on the entry's lines */
    VBI_SUPPLY_CAPTIONS,
    VBI_SUPPLY_TIME_CODE,
} vbi_supply;

typedef struct vbi_entry {
    ll_vbi_line line; /* all but the payload, or the samples' address */
    unsigned line_count;
    vbi_supply supply;

    const uint8_t *records; /* in `made`, or a mapped file */
    size_t record_bytes, record_count;
    io_buffer made;
    size_t mapped_bytes;

    vbi_captions captions;
    ll_time_code first_code;
} vbi_entry;

/* The keys from DATA to LABEL each give the payload. */
/* clang-format off */
#define VBI_KEYS(KEY) \
    KEY(SERVICE, "service") KEY(LINE, "line") KEY(LINES, "lines") KEY(NOTE, "note") \
    KEY(DATA, "data") KEY(SEQUENCE, "sequence") KEY(FILE, "file") KEY(TEXT, "text") \
    KEY(ASPECT, "aspect") KEY(TIME_CODE, "time_code") KEY(LABEL, "label") \
    KEY(PAGE, "page") KEY(COPY, "copy") KEY(NETWORK, "network") KEY(START, "start") \
    KEY(TIMED, "timed") KEY(RATE, "rate") KEY(START_NS, "start_ns") KEY(LEAD_IN, "lead_in") \
    KEY(SAMPLES, "samples") KEY(BLANKING, "blanking") KEY(WHITE, "white") \
    KEY(LEVEL_ERROR, "level_error_percent") KEY(TIMING_ERROR, "timing_error_ns") \
    KEY(RATE_ERROR, "rate_error_ppm")
/* clang-format on */

typedef enum vbi_key {
#define VBI_KEY_ID(id, name) VBI_KEY_##id,
    VBI_KEYS(VBI_KEY_ID)
#undef VBI_KEY_ID
        VBI_KEY_COUNT
} vbi_key;

/* An entry while it is read. Each function that fails sets `error` and `fault`. */
typedef struct vbi_reader {
    unsigned frame_lines;
    const char *folder;
    io_error *error;
    const cJSON *fault;

    const cJSON *object;
    const cJSON *values[VBI_KEY_COUNT];
    bool taken[VBI_KEY_COUNT];
    bool lines[VBI_LINES_MAX + 1];
    unsigned first_line;
} vbi_reader;

/* ---- keys.c ---- */

const char *vbi_key_name(vbi_key key);

/* Finds the keys of an entry, and refuses one that is unknown or repeated. */
bool vbi_reader_open(vbi_reader *reader, const cJSON *object);
/* Refuses a key that nothing took. */
bool vbi_reader_close(vbi_reader *reader, ll_service service);

/* The key's value, or NULL. Later failures are laid at its door. */
const cJSON *vbi_take(vbi_reader *reader, vbi_key key);

/* These leave `value` as it is if the key is missing. */
bool vbi_take_text(vbi_reader *reader, vbi_key key, const char **value);
bool vbi_take_integer(vbi_reader *reader, vbi_key key, int64_t least, int64_t most, int64_t *value);
bool vbi_take_word(vbi_reader *reader, vbi_key key, const char *const *words, unsigned *value);
bool vbi_take_time_code(vbi_reader *reader, vbi_key key, ll_time_code *value);

/* These take a value or an item of a list. */
bool vbi_read_integer(vbi_reader *reader, const cJSON *item, int64_t least, int64_t most,
                      int64_t *value);
bool vbi_read_bytes(vbi_reader *reader, const cJSON *item, io_buffer *bytes);
/* Sets `lines` and `first_line`. */
bool vbi_read_lines(vbi_reader *reader, const cJSON *item);

/* ---- plain.c: payloads from plain words ---- */

bool vbi_read_plain(vbi_reader *reader, vbi_key key, vbi_entry *entry);

/* The key that gives a service's payload in plain words; VBI_KEY_DATA if there is none. */
vbi_key vbi_plain_key(ll_service service);

/* ---- tti.c ---- */

/* Adds the pages of a .tti file as packets of 42 bytes. It changes `text`, which a zero follows. */
bool vbi_tti_parse(const char *name, char *text, size_t size, io_buffer *packets, io_error *error);
bool vbi_read_tti(const char *path, vbi_entry *entry, io_error *error);

/* ---- files.c ---- */

/* The service that a file's name implies, or LL_SERVICE_NONE. */
ll_service vbi_file_service(const char *name);
bool vbi_read_file(vbi_reader *reader, vbi_entry *entry);
const uint8_t *vbi_record_at(const vbi_entry *entry, size_t number);
void vbi_unmap_file(vbi_entry *entry);

#endif
