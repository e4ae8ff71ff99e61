/* Writes what is done to a board as a vector: transfers with what they read, the time between
 * them, and changes of input. Memory does not grow with the length. */
#ifndef ENGINE_RECORDING_RECORDER_H
#define ENGINE_RECORDING_RECORDER_H

#include "frontend/engine/runner/runner.h"

typedef struct run_recorder run_recorder;

/* For a runner that has not yet run. It follows the bus and the runner's inputs, pins, faults and
 * parameters, and goes back with runner_return(). Free it before the runner. */
run_recorder *recorder_follow(runner *run, io_error *error);
void recorder_free(run_recorder *recorder); /* takes NULL */

/* The next read is to expect these bytes in place of those that the chip gives; with none, it
 * expects nothing. */
void recorder_expect(run_recorder *recorder, const uint8_t *bytes, size_t count);
/* Sets the bus master as ll_i2c_configure() does, and records that. */
ll_result recorder_configure_bus(run_recorder *recorder, uint32_t rate_hz, bool waits_for_stretch);

/* Sets a chip's inputs as ll_set_pins() does, and records that. A bit-banged transfer is recorded
 * edge by edge, so that it repeats to the clock. */
void recorder_set_pins(run_recorder *recorder, ll_chip *chip, ll_pins in);
/* The built-in master has waited in mid-transfer, from that clock until now. */
void recorder_pause_transfer(run_recorder *recorder, uint64_t first_clock);
/* The built-in master is about to use the bus, whatever was left unfinished on the pins. */
void recorder_follow_master(run_recorder *recorder);

/* Writes the vector up to the present clock. Recording goes on. `name` may be NULL. */
bool recorder_save(run_recorder *recorder, const char *path, const char *name, io_error *error);

#endif
