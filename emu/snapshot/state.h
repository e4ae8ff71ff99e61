/* A block lists its state once, in a function that serves saving, checking and restoring.
 *
 * Each member is stored under a key. Keys and group names belong to the snapshot format, so they
 * stay as they are when a member is renamed. A member that an older snapshot lacks restores as
 * zero. A snapshot may come from anywhere: give every member that indexes, counts, shifts or
 * divides a range, and make the code safe for all values in it.
 * A listing must not depend on the values that it lists, except on those from ll_state_optional().
 */
#ifndef LL_STATE_H
#define LL_STATE_H

#include <linelock/registers.h>

typedef struct ll_state ll_state;

/* Names that follow belong to group `name` number `index`, until the matching leave. */
void ll_state_enter(ll_state *state, const char *name, unsigned index);
void ll_state_leave(ll_state *state);

/* Lists a flag that says whether a bulky part is in use, and returns whether to list that part. */
bool ll_state_optional(ll_state *state, const char *name, bool *in_use);

/* `count` integers of `width` bytes. They are signed if `least` is negative. */
void ll_state_integers(ll_state *state, const char *name, void *values, size_t width, size_t count,
                       int64_t least, uint64_t most);

/* Integers that only older snapshots have; none are saved. Returns whether they have been restored,
 * and the caller then turns them into today's members. */
bool ll_state_former(ll_state *state, const char *name, void *values, size_t width, size_t count);

/* A parameter of a model. One that an older snapshot lacks restores as its default. */
void ll_state_parameter(ll_state *state, const ll_parameter *parameter, int32_t *value);

/* An integer or enum member, of any value or within a range. */
#define LL_STATE(state, key, member) LL_STATE_RANGE(state, key, member, 0, UINT64_MAX)
#define LL_STATE_RANGE(state, key, member, least, most) \
    ll_state_integers(state, key, &(member), sizeof(member), 1, least, most)
#define LL_STATE_BOOL(state, key, member) LL_STATE_RANGE(state, key, member, 0, 1)

/* A board clock that is not LL_NEVER; the bound keeps sums from wrapping. */
#define LL_STATE_CLOCK(state, key, member) LL_STATE_RANGE(state, key, member, 0, UINT64_C(1) << 62)

/* A one-dimensional array member. */
#define LL_STATE_ARRAY(state, key, member) LL_STATE_ARRAY_RANGE(state, key, member, 0, UINT64_MAX)
#define LL_STATE_ARRAY_RANGE(state, key, member, least, most)  \
    ll_state_integers(state, key, member, sizeof((member)[0]), \
                      sizeof(member) / sizeof((member)[0]), least, most)

#endif
