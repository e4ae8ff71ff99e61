/* Allocation that does not come back empty, and things that grow. Release everything with free().
 * When memory runs out, the nearest io_guarded() of the thread fails instead. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "frontend/base/error.h"

#include <stddef.h>
#include <stdlib.h>

#define IO_NEW_MEMORY __attribute__((returns_nonnull, warn_unused_result))
#define IO_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Calls `work`, and is false if memory ran out on the way. What the work was using is then in no
 * state to be used or freed. Every thread that allocates begins with this. */
bool io_guarded(void (*work)(void *user), void *user);
_Noreturn void io_out_of_memory(void);

IO_NEW_MEMORY void *io_alloc(size_t count, size_t size); /* zeroed */
IO_NEW_MEMORY void *io_resize(void *memory, size_t count, size_t size);
IO_NEW_MEMORY void *io_copy(const void *bytes, size_t size); /* with a zero byte after it */
IO_NEW_MEMORY char *io_copy_text(const char *text);
IO_NEW_MEMORY char *io_format(const char *format, ...) IO_PRINTF(1, 2);

/* A growing array, which starts as {0}:
 *
 *     IO_ARRAY(step) steps = {0};
 *     *IO_PUSH(&steps) = first;     // points at a new, zeroed item
 *     free(steps.items);
 */
#define IO_ARRAY(type)          \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }
/* Just past the last item. An empty array may have no block, and C adds nothing to NULL. */
#define IO_END(array) ((array)->count != 0 ? (array)->items + (array)->count : (array)->items)
#define IO_PUSH(array)                                                                 \
    ((array)->items = io_make_room((array)->items, (array)->count, &(array)->capacity, \
                                   sizeof(__typeof__((array)->items[0]))),             \
     &(array)->items[(array)->count++])
IO_NEW_MEMORY void *io_make_room(void *items, size_t count, size_t *capacity, size_t size);

/* Growing bytes or text, which start as {0}. A zero byte follows whatever was added last. */
typedef struct io_buffer {
    char *data;
    size_t size, capacity;
} io_buffer;

void io_buffer_add(io_buffer *buffer, const void *bytes, size_t size);
void io_buffer_print(io_buffer *buffer, const char *format, ...) IO_PRINTF(2, 3);
/* Empties it and keeps the memory; `data` is then "". */
void io_buffer_clear(io_buffer *buffer);
void io_buffer_free(io_buffer *buffer);

#endif
