/* A SignalTap file (.stp) is XML. Each signal set lists its wires in <data_input_vec>, and each of
 * its logs has a <data> element with a character for every wire, sample after sample. */
#include "frontend/formats/waveform/readers.h"

#if !LINELOCK_HAVE_EXPAT

static bool open_stp(waveform *self, const waveform_options *options) {
    (void)options;
    return io_fail(&self->failure,
                   "%s: this is a SignalTap file, and this build lacks expat (libexpat1-dev); in "
                   "SignalTap, export the log as CSV or VCD",
                   byte_source_name(self->source));
}

const waveform_reader waveform_stp = {open_stp};

#else

#include "frontend/platform/spool.h"

#include <expat.h>
#include <string.h>

typedef struct stp_reader {
    FILE *levels; /* the characters of the chosen log, from `first` on */
    off_t first;
    char *row;
    /* While it is parsed: */
    unsigned wanted, logs, chosen; /* each from 1 */
    bool chosen_is_shown, in_wires, in_data;
    io_buffer names, chosen_names; /* of wires, with a zero byte after each */
} stp_reader;

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (strcmp(*attributes, name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

/* Unless a log is asked for, it is the last of those that SignalTap shows, or else the last. */
static void begin_log(stp_reader *stp, bool is_shown) {
    stp->logs++;
    if (stp->wanted ? stp->logs == stp->wanted : is_shown || !stp->chosen_is_shown) {
        stp->chosen = stp->logs;
        stp->chosen_is_shown = is_shown;
        stp->in_data = true;
        stp->first = ftello(stp->levels);
        io_buffer_clear(&stp->chosen_names);
        io_buffer_add(&stp->chosen_names, stp->names.data, stp->names.size);
    }
}

static void XMLCALL on_start(void *user, const char *element, const char **attributes) {
    stp_reader *stp = user;
    if (strcmp(element, "data_input_vec") == 0) {
        stp->in_wires = true;
        io_buffer_clear(&stp->names);
    } else if (stp->in_wires && strcmp(element, "wire") == 0) {
        const char *name = attribute(attributes, "name");
        io_buffer_add(&stp->names, name, strlen(name) + 1);
    } else if (strcmp(element, "data") == 0 && stp->names.size > 0 &&
               strtol(attribute(attributes, "sample_depth"), NULL, 10) > 0) {
        begin_log(stp, strcmp(attribute(attributes, "global_temp"), "1") == 0);
    }
}

static void XMLCALL on_end(void *user, const char *element) {
    stp_reader *stp = user;
    stp->in_wires &= strcmp(element, "data_input_vec") != 0;
    stp->in_data = false;
}

static void XMLCALL on_text(void *user, const char *text, int length) {
    stp_reader *stp = user;
    for (int i = 0; stp->in_data && i < length; i++) {
        if ((unsigned char)text[i] > ' ') {
            putc_unlocked(text[i], stp->levels);
        }
    }
}

static bool parse(waveform *self, XML_Parser parser) {
    uint8_t block[1 << 14];
    XML_SetUserData(parser, self->state);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    for (size_t count = sizeof block; count == sizeof block;) {
        if (!byte_source_read(self->source, block, sizeof block, &count, &self->failure)) {
            return false;
        }
        if (XML_Parse(parser, (const char *)block, (int)count, count < sizeof block) !=
            XML_STATUS_OK) {
            return io_fail(&self->failure, "%s:%lu: this SignalTap file is damaged: %s",
                           byte_source_name(self->source),
                           (unsigned long)XML_GetCurrentLineNumber(parser),
                           XML_ErrorString(XML_GetErrorCode(parser)));
        }
    }
    return true;
}

static bool open_stp(waveform *self, const waveform_options *options) {
    const char *name = byte_source_name(self->source);
    stp_reader *stp = self->state = io_alloc(1, sizeof *stp);
    stp->wanted = options->log;
    if (!byte_source_rewind(self->source, true, &self->failure) ||
        !(stp->levels = io_spool_open(&self->failure))) {
        return false;
    }
    XML_Parser parser = XML_ParserCreate(NULL);
    if (!parser) {
        io_out_of_memory();
    }
    const bool is_ok = parse(self, parser);
    XML_ParserFree(parser);
    if (!is_ok) {
        return false;
    }
    if (stp->chosen == 0) {
        return stp->logs
                   ? io_fail(&self->failure, "%s: its last log is number %u", name, stp->logs)
                   : io_fail(&self->failure,
                             "%s: this SignalTap file has no samples; save it after a capture",
                             name);
    }
    for (size_t at = 0; at < stp->chosen_names.size;
         at += strlen(stp->chosen_names.data + at) + 1) {
        waveform_declare(self, stp->chosen_names.data + at, 1);
    }
    stp->row = io_alloc(self->signals.count, 1);
    snprintf(self->kind, sizeof self->kind,
             stp->logs > 1 ? "SignalTap log %u of %u (--log chooses)" : "SignalTap log",
             stp->chosen, stp->logs);
    return true;
}

static bool rewind_stp(waveform *self, bool is_last_time) {
    const stp_reader *stp = self->state;
    (void)is_last_time;
    return (fseeko(stp->levels, stp->first, SEEK_SET) == 0 && !ferror(stp->levels)) ||
           io_fail(&self->failure, "%s: its temporary copy failed; is the disk full?",
                   byte_source_name(self->source));
}

static bool next_stp(waveform *self) {
    const stp_reader *stp = self->state;
    if (fread(stp->row, self->signals.count, 1, stp->levels) != 1) {
        return false;
    }
    for (unsigned wire = 0; wire < self->wire_count; wire++) {
        const char level = stp->row[wire];
        waveform_set_wire(self, wire,
                          level == '0'   ? WAVEFORM_LOW
                          : level == '1' ? WAVEFORM_HIGH
                                         : WAVEFORM_UNKNOWN);
    }
    return true;
}

static void close_stp(void *state) {
    stp_reader *stp = state;
    if (stp->levels) {
        fclose(stp->levels);
    }
    io_buffer_free(&stp->names);
    io_buffer_free(&stp->chosen_names);
    free(stp->row);
    free(stp);
}

const waveform_reader waveform_stp = {open_stp, rewind_stp, next_stp, NULL, close_stp};

#endif
