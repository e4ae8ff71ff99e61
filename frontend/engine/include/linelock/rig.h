/* liblinelock-rig: a board with its inputs, script, output files, log and report.
 *
 *     char error[256];
 *     ll_rig *rig = ll_rig_open("-p film.y4m -o out.y4m", error, sizeof error);
 *     ll_rig_transfer(rig, 0x5C, (const uint8_t[]){0x03, 0x09}, 2, NULL, 0);
 *     ll_rig_run(rig, 25 * ll_rig_frame_clocks(rig));
 *     return ll_rig_close(rig);
 *
 * Time is the board's own, so a run repeats exactly. The rig never exits and catches no signal. It
 * prints only if a report flag or ll_rig_options asks it to. A rig belongs to one thread at a time,
 * and rigs share nothing. Link with `pkg-config linelock-rig`, or linelock::rig in CMake.
 *
 * A rig breaks when an input cannot be read or an output cannot be written. Its chips still answer
 * and time still passes, so a driver can end in its own way; ll_rig_ok() tells. */
#ifndef LINELOCK_RIG_H
#define LINELOCK_RIG_H

#include <linelock/linelock.h>
#include <linelock/tools.h>
#include <linelock/vbi.h>

#include <stdio.h>

LL_BEGIN_DECLS

typedef struct ll_rig ll_rig;

/* The program's exit statuses, which the functions that return int give too. */
enum { LL_RIG_PASSED = 0, LL_RIG_FAILED = 1, LL_RIG_ERROR = 2 };

/* ---- Opening and closing ---- */

/* `flags` are the board, signal, script, file and report flags of `linelock exec`, split as a shell
 * would split them. Those in the environment variable LINELOCK_FLAGS follow and win. NULL, and a
 * message in `error` (which may be NULL), on failure. */
LL_API ll_rig *ll_rig_open(const char *flags, char *error, size_t error_bytes);

typedef struct ll_rig_options {
    size_t size;
    FILE *print_to;           /* diagnostics and the report go here, whatever the flags */
    bool ignores_environment; /* LINELOCK_FLAGS is not read */
    bool without_pictures;    /* none are kept until ll_rig_keep_pictures(), which is faster */
    /* A bridge's own flags, ending with NULL: "name" for a switch, "name=" for one with a value. */
    const char *const *own_flags;
    const char *default_flags; /* these come before `flags`, which win over them */
    bool prints_diagnostics;   /* the caller does, so a report flag need not */
} ll_rig_options;

LL_API ll_rig *ll_rig_open_with(const char *flags, const ll_rig_options *options, char *error,
                                size_t error_bytes);

/* The values that a flag was given, from index 0, then NULL. A switch has the value "". */
LL_API const char *ll_rig_flag(const ll_rig *rig, const char *name, size_t index);

/* False once the rig has broken. */
LL_API bool ll_rig_ok(ll_rig *rig);
/* Why it broke, or else why the last call that failed did so, or "". Valid until the next call. */
LL_API const char *ll_rig_error(const ll_rig *rig);

/* Completes the files, reports, and gives the exit status that the program would. After that only
 * ll_rig_error(), the diagnostics, the pictures and ll_rig_close() are of use. */
LL_API int ll_rig_finish(ll_rig *rig);
/* Finishes the rig unless that has been done, frees it, and gives the same status. An error that
 * the caller can no longer ask for is printed on standard error. Takes NULL, for LL_RIG_ERROR. */
LL_API int ll_rig_close(ll_rig *rig);
/* Frees the rig, and leaves no file and no report. Takes NULL. */
LL_API void ll_rig_discard(ll_rig *rig);

/* For the rest of liblinelock: peeking, status, taps, registers by name. Move time, plug signals in
 * and set pins through the rig, or its script and its saved vector will not know. */
LL_API ll_board *ll_rig_board(const ll_rig *rig);
LL_API ll_chip *ll_rig_chip(const ll_rig *rig); /* the first, or that of --on */

/* ---- Time and pins ---- */

LL_API void ll_rig_run(ll_rig *rig, uint64_t clocks);
LL_API uint64_t ll_rig_frame_clocks(const ll_rig *rig); /* in the signal's standard */

/* As ll_tick() and ll_set_pins(), on ll_rig_chip(). Taps get the ticks as with
 * ll_board_batch_taps(); ll_rig_run(rig, 0) brings them up to date. */
LL_API ll_pins ll_rig_tick(ll_rig *rig, ll_pins in);
LL_API void ll_rig_set_pins(ll_rig *rig, ll_pins in);

/* ---- I2C, as the functions ll_i2c_*() ---- */

LL_API ll_result ll_rig_transfer(ll_rig *rig, uint8_t address, const uint8_t *out, size_t out_count,
                                 uint8_t *in, size_t in_count);
LL_API bool ll_rig_start(ll_rig *rig, uint8_t address, ll_direction direction);
LL_API bool ll_rig_send(ll_rig *rig, uint8_t byte);
LL_API uint8_t ll_rig_receive(ll_rig *rig, bool acknowledge);
LL_API void ll_rig_stop(ll_rig *rig); /* does nothing on an idle bus */
LL_API ll_result ll_rig_configure_bus(ll_rig *rig, uint32_t rate_hz, bool waits_for_stretch);

/* ---- Changes in mid-run. A mistake gives LL_RIG_ERROR, and does not break the rig. ---- */

/* Does now what flags say: "--standard ntsc --picture moving" replaces the whole signal,
 * "--no-signal" pulls the plug, "--fault signal-loss,frames=3" injects a fault. It also takes
 * --set, --write, --use and a length to run, and --channel, --connector and --on to say where. */
LL_API int ll_rig_apply(ll_rig *rig, const char *flags);
/* Runs a vector's step, or a list of them, given as JSON. LL_RIG_FAILED if an expectation fails. */
LL_API int ll_rig_steps(ll_rig *rig, const char *json);
/* Writes a snapshot file, for --restore. */
LL_API int ll_rig_save(ll_rig *rig, const char *path);
/* Goes to a snapshot of the same chips, with its inputs. Kept pictures and packets are dropped, and
 * diagnostics stay. Not with --save-vector. */
LL_API int ll_rig_restore(ll_rig *rig, const char *path);

/* ---- Diagnostics, with their repeats folded ---- */

/* The first of each kind, from index 0, and how often it came. False past the last. Set the
 * struct's `size`; `count` may be NULL. */
LL_API bool ll_rig_diagnostic(const ll_rig *rig, size_t index, ll_diagnostic *diagnostic,
                              uint64_t *count);
LL_API uint64_t ll_rig_driver_errors(const ll_rig *rig); /* repeats and all */
/* Calls back with the first of each kind as it comes; NULL for none. */
LL_API void ll_rig_on_diagnostic(ll_rig *rig, ll_diagnostic_fn *callback, void *user);

/* ---- Pictures ---- */

/* A frame of both fields, as a .y4m would get it: 4:2:2 planes without gaps. */
typedef struct ll_rig_frame {
    size_t size;
    uint64_t count; /* of whole frames so far, this one among them */
    unsigned width, height;
    const uint8_t *y, *cb, *cr; /* valid until time moves */
} ll_rig_frame;

/* The last whole picture that a channel sent; false if there has been none. Channel 0 is that of
 * --channel, whose pictures are kept from the start. Another's need ll_rig_keep_pictures(). */
LL_API bool ll_rig_picture(const ll_rig *rig, unsigned channel, ll_rig_frame *frame);
LL_API ll_result ll_rig_keep_pictures(ll_rig *rig, unsigned channel);

/* ---- Sliced VBI data ---- */

enum { LL_RIG_PACKETS_MAX = 65536 }; /* that wait to be taken; the oldest makes room */

typedef struct ll_rig_packet {
    size_t size;
    uint64_t frame; /* of the signal */
    unsigned channel, line;
    unsigned flags; /* LL_PACKET_* of <linelock/probe.h> */
    ll_service service;
    size_t count;
    uint8_t data[LL_VBI_BYTES_MAX];
} ll_rig_packet;

/* From now on, keeps what ll_rig_chip() slices. */
LL_API ll_result ll_rig_keep_packets(ll_rig *rig);
/* Takes the oldest; false if there is none. Set the struct's `size`. */
LL_API bool ll_rig_take_packet(ll_rig *rig, ll_rig_packet *packet);

LL_END_DECLS

#endif
