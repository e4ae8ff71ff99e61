/* Snapshot files. The attachment is a small vector that says which inputs were plugged in. */
#ifndef ENGINE_RECORDING_SNAPSHOT_FILE_H
#define ENGINE_RECORDING_SNAPSHOT_FILE_H

#include "frontend/engine/runner/runner.h"

typedef struct saved_run saved_run;

bool saved_write(const runner *run, const char *path, io_error *error);

saved_run *saved_read(const char *path, io_error *error);
void saved_free(saved_run *saved); /* takes NULL */

/* Whether one of its inputs names that file. Takes NULL. */
bool saved_reads_file(const saved_run *saved, const char *path);
/* Gives `path` to the inputs whose file under that key, such as "picture", is no longer there.
 * False if there are none. */
bool saved_relocate(saved_run *saved, const char *key, const char *path);

/* Adds the chips that it needs to a vector's JSON. */
void saved_add_chips(const saved_run *saved, cJSON *vector);

/* Replaces the board and the inputs of a runner, and must outlast the runner. */
bool saved_restore(const saved_run *saved, runner *run, io_error *error);

#endif
