/* What the parts of the probe share. */
#ifndef BRIDGES_PROBE_INTERNAL_H
#define BRIDGES_PROBE_INTERNAL_H

#include "frontend/bridges/probe/probe.h"
#include "frontend/engine/rig/rig.h"

enum { SUBADDRESSES = 256, PAIR_BYTES_MAX = 1024, FAMILY_MEMORY_BYTES_MAX = 512 };

typedef struct subaddress_range {
    uint8_t first, last;
} subaddress_range;

/* What it takes to probe a chip without harm. */
typedef struct chip_family {
    const char *chips[4];
    const char *questionnaire;
    subaddress_range identity;
    subaddress_range never_written[3]; /* firmware, and what cannot be put back */
    /* A memory behind a port, which may be used only while `idle` holds FFh and `enable` 0. */
    struct {
        uint8_t port, address_low, address_high, enable;
        subaddress_range idle;
        size_t bytes;
    } memory;
} chip_family;

/* ---- pair.c: the real chip and the model, on one clock ---- */

typedef struct chip_pair {
    int fd;
    unsigned bus;
    uint8_t address;
    char path[32];
    ll_rig *rig;
    FILE *log;
    int64_t origin_ns;  /* the wall clock's time at the model's clock 0 */
    int64_t slowest_ns; /* of the transfers since this was last set to 0 */
    bool (*is_interrupted)(void);
} chip_pair;

typedef struct chip_answer {
    bool is_acknowledged;
    uint8_t bytes[PAIR_BYTES_MAX];
} chip_answer;

typedef struct pair_answers {
    chip_answer real, model;
    int64_t ns; /* on the model's clock */
} pair_answers;

/* Opens the bus, unless a kernel driver holds the address. Call pair_close() in either case. */
bool pair_open(chip_pair *self, unsigned bus, ll_rig *rig, FILE *log, io_error *error);
void pair_close(chip_pair *self);

/* One transfer to each. A missing acknowledge is an answer, and no failure. */
bool pair_transfer(chip_pair *self, const uint8_t *out, size_t out_count, size_t in_count,
                   pair_answers *answers, io_error *error);
/* These fail unless the real chip acknowledges, and give its bytes. */
bool pair_read(chip_pair *self, uint8_t subaddress, uint8_t *bytes, size_t count, io_error *error);
bool pair_write(chip_pair *self, uint8_t subaddress, const uint8_t *bytes, size_t count,
                io_error *error);

/* Lets time pass for both. It fails if the user interrupts. */
bool pair_wait(chip_pair *self, uint64_t clocks, io_error *error);

/* ---- backup.c ---- */

typedef struct chip_backup {
    const chip_family *family;
    bool is_written[SUBADDRESSES]; /* by the vector */
    bool is_kept[SUBADDRESSES];
    uint8_t registers[SUBADDRESSES];
    bool has_memory;
    uint8_t memory[FAMILY_MEMORY_BYTES_MAX];
} chip_backup;

/* Only reads. The first two members must be set. */
bool backup_registers(chip_backup *self, chip_pair *pair, io_error *error);
/* Keeps the memory too, and gives the registers their reset values, as a vector expects. */
bool backup_clear_chip(chip_backup *self, chip_pair *pair, io_error *error);
/* Does as much as it can, and checks it by reading. */
bool backup_restore(const chip_backup *self, chip_pair *pair, io_error *error);

/* ---- questions.c ---- */

typedef struct probe_tally {
    size_t answers, differences, steps_left_out;
} probe_tally;

/* Fails on a step that must not, or cannot, go to a real chip. Fills in `backup->is_written`. */
bool questions_check(const vec_vector *vector, chip_backup *backup, io_error *error);
bool questions_ask(const vec_vector *vector, chip_pair *pair, FILE *results, probe_tally *tally,
                   io_error *error);

#endif
