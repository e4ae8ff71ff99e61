/* Captures that have sync pins in place of timing codes. The pins are measured and judged, and
 * codes are written into the bytes where the pins put them, so that all that reads BT.656 reads
 * these too. */
#ifndef FORMATS_CAPTURE_SYNCS_H
#define FORMATS_CAPTURE_SYNCS_H

#include "frontend/formats/capture/sampler.h"

enum { SYNC_FAULTS_MAX = 64 };

/* All lengths are in bytes. */
typedef struct sync_pulses {
    bool is_present;
    waveform_name name;
    bool is_active_low;
    uint64_t count;
    uint64_t width, period; /* the usual ones; 0 if not seen */
} sync_pulses;

typedef struct sync_fault {
    uint64_t offset;
    char text[300];
} sync_fault;

typedef struct sync_facts {
    sync_pulses pins[SYNC_PINS];
    unsigned line_bytes, frame_lines;
    unsigned active_lines; /* of the last whole field, if AVID rests in vertical blanking; else 0 */
    bool marks_fields;     /* VSYNC or such rests say where fields begin */
    uint64_t fault_count;
    sync_fault faults[SYNC_FAULTS_MAX]; /* the first */
} sync_facts;

typedef struct sync_coder sync_coder;

/* Borrows the sampler, and reads some fields ahead. If the data has timing codes of its own, or the
 * pins mark no lines, the bytes pass unchanged. */
sync_coder *sync_coder_new(sampler *samples, const waveform *wave, const port_choice *port,
                           io_error *error);
void sync_coder_free(sync_coder *self); /* takes NULL */

bool sync_coder_read(sync_coder *self, uint8_t *bytes, size_t capacity, size_t *count,
                     io_error *error);
/* NULL if the bytes pass unchanged. */
const sync_facts *sync_coder_facts(const sync_coder *self);

/* ---- sync_meter.c ---- */

/* Starts as {facts}. */
typedef struct sync_meter {
    sync_facts *facts;
    uint64_t starts[SYNC_PINS]; /* of the last pulse */
    uint64_t avid_delay;        /* from HSYNC, the first time; 0 until then */
    uint64_t last_vsync_period;
    uint64_t first_offset; /* of any pulse */
    unsigned active_lines; /* since AVID last rested */
    bool has_rested;
} sync_meter;

/* Sets the polarities, the usual pulses and the raster, from the start of a capture. */
void sync_measure(const uint8_t *pins, size_t count, sync_facts *facts);
void sync_meter_edge(sync_meter *meter, sync_pin pin, bool is_leading, uint64_t offset);
/* `offset` is the capture's length. */
void sync_meter_finish(sync_meter *meter, uint64_t offset);

#endif
