/* What the parts of the rig share. */
#ifndef ENGINE_RIG_INTERNAL_H
#define ENGINE_RIG_INTERNAL_H

#include "frontend/base/memory.h"
#include "frontend/engine/recording/snapshot_file.h"
#include "frontend/engine/rig/rig.h"

/* The flags of ll_rig_open(), with all that they point to. */
typedef struct rig_flags {
    flag_word_list words[3]; /* the defaults, the caller's, and the environment's */
    IO_ARRAY(flag_spec) own;
    flag_set set;
} rig_flags;

typedef struct picture_keeper picture_keeper;
typedef struct packet_queue packet_queue;

typedef enum rig_state { RIG_WORKING, RIG_BROKEN, RIG_OUT_OF_MEMORY } rig_state;

struct ll_rig {
    /* ll_rig_tick() has nothing to do but tick, this many times, if the inputs stay. */
    uint64_t plain_ticks;
    bool batches_taps; /* from a plain tick until the next guarded work */
    ll_pins inputs;
    ll_chip *chip;

    rig_flags flags;
    const flag_set *arguments;
    run_session *session;
    runner *run;
    ll_board *board;
    uint64_t step_clocks;
    bool in_transfer;

    rig_state state;
    io_error error;
    bool finished;
    io_status status; /* once it has finished */

    ll_diagnostic_fn *on_diagnostic;
    void *on_diagnostic_user;
    picture_keeper *keepers[LL_CHANNELS_MAX];
    packet_queue *packets;
    IO_ARRAY(saved_run *) restored; /* the runner may still use their inputs */
};

/* ---- rig.c ---- */

/* Does work that may allocate. If that fails, or an earlier call's did, this is false. */
bool rig_guarded(ll_rig *rig, void (*work)(ll_rig *rig, void *user), void *user);
/* The first reason stays. */
void rig_break(ll_rig *rig, const io_error *error);
/* Keeps the message of a call that failed, unless the rig has broken. */
void rig_refuse(ll_rig *rig, const io_error *error);

/* ---- flags.c ---- */

bool rig_flags_parse(rig_flags *flags, const char *line, const ll_rig_options *options,
                     io_error *error);
void rig_flags_free(rig_flags *flags);

/* ---- changes.c ---- */

/* Makes the reads of --read. */
void rig_make_last_reads(ll_rig *rig);

/* ---- pictures.c ---- */

void rig_forget_pictures(ll_rig *rig);
void rig_free_pictures(ll_rig *rig);

/* ---- packets.c ---- */

void rig_forget_packets(ll_rig *rig);

#endif
