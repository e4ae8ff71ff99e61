/* GTKWave's FST, which its own program fst2vcd turns into a value change dump. */
#include "frontend/formats/waveform/readers.h"

#ifdef __EMSCRIPTEN__

static bool open_fst(waveform *self, const waveform_options *options) {
    (void)options;
    return io_fail(&self->failure,
                   "%s: this is an FST file; convert it with `fst2vcd FILE > FILE.vcd`",
                   byte_source_name(self->source));
}

#else

#include "frontend/platform/child.h"

#include <errno.h>

typedef struct converter {
    io_child child;
    char *name;
} converter;

static bool read_converted(void *user, uint8_t *bytes, size_t capacity, size_t *count,
                           io_error *error) {
    converter *self = user;
    *count = self->child.output ? fread(bytes, 1, capacity, self->child.output) : 0;
    return *count == capacity || !self->child.output || io_child_finish(&self->child, error) ||
           io_fail_in(error, "%s: fst2vcd cannot read it", self->name);
}

static void close_converter(void *user) {
    converter *self = user;
    io_child_stop(&self->child);
    free(self->name);
    free(self);
}

static bool open_fst(waveform *self, const waveform_options *options) {
    const char *name = byte_source_name(self->source);
    const char *path = byte_source_path(self->source);
    if (!path) {
        return io_fail(&self->failure,
                       "%s: an FST file cannot come through a pipe; name the file, or pipe "
                       "`fst2vcd FILE` in",
                       name);
    }
    io_child child;
    if (!io_child_start_source(&child, (const char *const[]){"fst2vcd", "-f", path, NULL},
                               &self->failure)) {
        return errno == ENOENT ? io_fail(&self->failure,
                                         "%s: this is an FST file, and reading it needs fst2vcd, "
                                         "from the package gtkwave",
                                         name)
                               : io_fail_in(&self->failure, "%s", name);
    }
    converter *running = io_alloc(1, sizeof *running);
    *running = (converter){child, io_copy_text(name)};
    byte_source *dump = byte_source_supplied(
        name, (byte_supplier){read_converted, close_converter, running}, &self->failure);
    const bool is_ok = dump && waveform_become(self, dump, &waveform_vcd, options);
    snprintf(self->kind, sizeof self->kind, "FST");
    return is_ok;
}

#endif

const waveform_reader waveform_fst = {open_fst};
