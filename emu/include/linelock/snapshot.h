/* Snapshots: a whole board as bytes, the same on every machine. docs/snapshots.md has the format.
 *
 * Callbacks are not part of a snapshot. Restoring keeps the board's taps and observers, and the
 * picture, VBI and sample callbacks on each connector: connect the same signals, then restore.
 * One that is missing raises the diagnostic "input-missing".
 */
#ifndef LINELOCK_SNAPSHOT_H
#define LINELOCK_SNAPSHOT_H

#include <linelock/types.h>

LL_BEGIN_DECLS

enum { LL_SNAPSHOT_FORMAT = 2 };

/* Returns the snapshot's size, and stores it if that is no more than `capacity`. The attachment
 * is the caller's own, such as a note of which files were playing; it may be empty. Not for use in
 * a callback, where the board is between two states. */
LL_API size_t ll_snapshot_save(const ll_board *board, const void *attachment,
                               size_t attachment_bytes, void *snapshot, size_t capacity);

typedef struct ll_snapshot_info {
    size_t size;
    unsigned format; /* set for LL_SNAPSHOT_NEWER too */
    uint64_t clock;
    size_t chip_count;
    const char *models[LL_CHIPS_MAX]; /* names; these and the attachment point into the snapshot */
    uint8_t addresses[LL_CHIPS_MAX];  /* as given to ll_board_add() */
    const void *attachment;
    size_t attachment_bytes;
} ll_snapshot_info;

/* Checks a snapshot and says which board it needs. */
LL_API ll_result ll_snapshot_describe(const void *snapshot, size_t bytes, ll_snapshot_info *info);

/* The board must have the same models in the same order. On failure it is unchanged. */
LL_API ll_result ll_snapshot_restore(ll_board *board, const void *snapshot, size_t bytes);

LL_END_DECLS

#endif
