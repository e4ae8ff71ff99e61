/* Zip archives: a sigrok session (.sr), whose samples are binary words in numbered members, and a
 * Vivado .ila file, which holds the same table as its CSV export. */
#include "frontend/formats/waveform/readers.h"

#if !LINELOCK_HAVE_ZIP

static bool open_zip(waveform *self, const waveform_options *options) {
    (void)options;
    return io_fail(
        &self->failure,
        "%s: this is a zip archive, and this build lacks libzip (libzip-dev); if it is a "
        "sigrok session, pipe `sigrok-cli -i FILE -O csv` in",
        byte_source_name(self->source));
}

#else

#include "frontend/base/text.h"
#include "frontend/base/words.h"

#include <string.h>
#include <zip.h>

enum { METADATA_BYTES_MAX = 1 << 16, CHANNELS_MAX = 64, NAME_BYTES = 80 };

/* Gives the member `stem`, or else `stem`-1, `stem`-2 and so on. */
typedef struct member_reader {
    zip_t *archive;
    zip_file_t *member;
    unsigned opened;
    char stem[NAME_BYTES];
    char *name; /* of the archive */
} member_reader;

static void close_members(void *user) {
    member_reader *self = user;
    if (self->member) {
        zip_fclose(self->member);
    }
    zip_discard(self->archive);
    free(self->name);
    free(self);
}

static bool has_member(zip_t *archive, const char *name) {
    return zip_name_locate(archive, name, 0) >= 0;
}

/* Leaves `member` NULL after the last. */
static bool open_next_member(member_reader *self, io_error *error) {
    char numbered[NAME_BYTES + 16];
    snprintf(numbered, sizeof numbered, "%s-%u", self->stem, ++self->opened);
    const char *name =
        self->opened == 1 && has_member(self->archive, self->stem) ? self->stem : numbered;
    return !has_member(self->archive, name) || (self->member = zip_fopen(self->archive, name, 0)) ||
           io_fail(error, "%s: %s: %s", self->name, name, zip_strerror(self->archive));
}

static bool read_members(void *user, uint8_t *bytes, size_t capacity, size_t *count,
                         io_error *error) {
    member_reader *self = user;
    for (*count = 0; *count < capacity && self->member;) {
        const zip_int64_t got = zip_fread(self->member, bytes + *count, capacity - *count);
        if (got < 0) {
            return io_fail(error, "%s: %s", self->name, zip_file_strerror(self->member));
        }
        *count += (size_t)got;
        if (got == 0) {
            zip_fclose(self->member);
            self->member = NULL;
            if (!open_next_member(self, error)) {
                return false;
            }
        }
    }
    return true;
}

/* It takes over the archive. */
static byte_source *open_members(waveform *self, zip_t *archive, const char *stem) {
    member_reader *members = io_alloc(1, sizeof *members);
    members->archive = archive;
    members->name = io_copy_text(byte_source_name(self->source));
    snprintf(members->stem, sizeof members->stem, "%s", stem);
    if (!open_next_member(members, &self->failure)) {
        close_members(members);
        return NULL;
    }
    return byte_source_supplied(
        members->name, (byte_supplier){read_members, close_members, members}, &self->failure);
}

/* ---- sigrok ---- */

typedef struct session {
    char stem[NAME_BYTES];
    char channels[CHANNELS_MAX][NAME_BYTES]; /* empty for one that was off */
    unsigned long word_bytes;
    double rate_hz;
} session;

static void take_setting(session *found, const char *key, const char *value) {
    char *unit = NULL;
    const unsigned long channel = io_starts_with(key, "probe") ? strtoul(key + 5, NULL, 10) : 0;
    if (channel >= 1 && channel <= CHANNELS_MAX) {
        snprintf(found->channels[channel - 1], NAME_BYTES, "%s", value);
    } else if (io_same_word(key, "capturefile")) {
        snprintf(found->stem, NAME_BYTES, "%s", value);
    } else if (io_same_word(key, "unitsize")) {
        found->word_bytes = strtoul(value, NULL, 10);
    } else if (io_same_word(key, "samplerate")) {
        found->rate_hz = strtod(value, &unit);
        unit += strspn(unit, " ");
        found->rate_hz *= *unit == 'k' ? 1e3 : *unit == 'M' ? 1e6 : *unit == 'G' ? 1e9 : 1;
    }
}

static void read_metadata(zip_t *archive, session *found) {
    char *bytes = io_alloc(METADATA_BYTES_MAX, 1);
    zip_file_t *member = zip_fopen(archive, "metadata", 0);
    const zip_int64_t count = member ? zip_fread(member, bytes, METADATA_BYTES_MAX) : 0;
    io_text *text = io_text_from_memory("metadata", bytes, count > 0 ? (size_t)count : 0);
    for (char *line; (line = io_text_line(text));) {
        const char *key = io_next_field(&line, "=");
        take_setting(found, key, line ? io_trim(line) : "");
    }
    io_text_close(text);
    if (member) {
        zip_fclose(member);
    }
    free(bytes);
}

static bool open_session(waveform *self, zip_t *archive) {
    session found = {.word_bytes = 0};
    read_metadata(archive, &found);
    if (!*found.stem || found.word_bytes < 1 || found.word_bytes > CHANNELS_MAX / 8) {
        zip_discard(archive);
        return io_fail(&self->failure,
                       "%s: this sigrok session does not have 1 to %d logic channels",
                       byte_source_name(self->source), CHANNELS_MAX);
    }
    for (unsigned bit = 0; bit < 8 * found.word_bytes; bit++) {
        if (*found.channels[bit]) {
            self->wire_count = bit;
            waveform_declare(self, found.channels[bit], 1);
        }
    }
    byte_source *samples = open_members(self, archive, found.stem);
    if (samples) {
        waveform_become_words(self, samples, (unsigned)found.word_bytes, found.rate_hz);
    }
    snprintf(self->kind, sizeof self->kind, "sigrok session");
    return samples;
}

/* ---- The archive ---- */

/* libzip seeks in a stream of its own, so it gets a copy unless the file can be opened again. */
static zip_t *open_archive(waveform *self) {
    const char *path = byte_source_path(self->source);
    FILE *copy = path ? NULL : byte_source_copy(self->source, &self->failure);
    if (!path && !copy) {
        return NULL;
    }
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *bytes = path ? zip_source_file_create(path, 0, -1, &cause)
                               : zip_source_filep_create(copy, 0, -1, &cause);
    zip_t *archive = bytes ? zip_open_from_source(bytes, ZIP_RDONLY, &cause) : NULL;
    if (!archive) {
        io_error_set(&self->failure, "%s: this zip archive is damaged or cut short (%s)",
                     byte_source_name(self->source), zip_error_strerror(&cause));
        zip_source_free(bytes);
    }
    if (!bytes && copy) {
        fclose(copy);
    }
    zip_error_fini(&cause);
    return archive;
}

static bool open_zip(waveform *self, const waveform_options *options) {
    zip_t *archive = open_archive(self);
    if (!archive) {
        return false;
    }
    if (has_member(archive, "metadata")) {
        return open_session(self, archive);
    }
    if (has_member(archive, "waveform.csv")) {
        byte_source *table = open_members(self, archive, "waveform.csv");
        return table && waveform_become(self, table, &waveform_csv, options);
    }
    const char *what =
        "a zip archive, but no sigrok session or Vivado .ila file; unpack it with unzip";
    if (has_member(archive, "meta.json")) {
        what = "a Saleae .sal file, whose format is not published; in Logic 2, export its raw data "
               "as CSV or binary";
    } else if (has_member(archive, "header")) {
        what = "a DSView session; in DSView, export it as VCD or CSV";
    } else if (has_member(archive, "[Content_Types].xml")) {
        what = "an office document; save the sheet as CSV";
    }
    zip_discard(archive);
    return io_fail(&self->failure, "%s: this is %s", byte_source_name(self->source), what);
}

#endif

const waveform_reader waveform_zip = {open_zip};
