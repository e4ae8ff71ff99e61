#include "frontend/base/memory.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_CAPACITY = 16 };

static _Thread_local jmp_buf *nearest_guard;

bool io_guarded(void (*work)(void *user), void *user) {
    jmp_buf guard, *const outer = nearest_guard;
    if (setjmp(guard)) {
        nearest_guard = outer;
        return false;
    }
    nearest_guard = &guard;
    work(user);
    nearest_guard = outer;
    return true;
}

_Noreturn void io_out_of_memory(void) {
    if (nearest_guard) {
        longjmp(*nearest_guard, 1);
    }
    abort();
}

static void *checked(void *memory) {
    if (!memory) {
        io_out_of_memory();
    }
    return memory;
}

void *io_alloc(size_t count, size_t size) {
    return checked(count && size ? calloc(count, size) : calloc(1, 1));
}

void *io_resize(void *memory, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes)) {
        return checked(NULL);
    }
    return checked(realloc(memory, bytes ? bytes : 1));
}

void *io_copy(const void *bytes, size_t size) {
    char *copy = io_alloc(size + 1, 1);
    if (size) {
        memcpy(copy, bytes, size);
    }
    return copy;
}

char *io_copy_text(const char *text) {
    return io_copy(text, strlen(text));
}

void *io_make_room(void *items, size_t count, size_t *capacity, size_t size) {
    if (count >= *capacity) {
        *capacity = count * 2 + FIRST_CAPACITY;
        items = io_resize(items, *capacity, size);
    }
    memset((char *)items + count * size, 0, size);
    return items;
}

/* Gives the place for `size` more bytes, and the zero after them. */
static char *extend(io_buffer *buffer, size_t size) {
    if (size >= buffer->capacity - buffer->size) {
        buffer->capacity = buffer->size * 2 + size + FIRST_CAPACITY;
        buffer->data = io_resize(buffer->data, buffer->capacity, 1);
    }
    char *place = buffer->data + buffer->size;
    buffer->size += size;
    place[size] = '\0';
    return place;
}

void io_buffer_add(io_buffer *buffer, const void *bytes, size_t size) {
    char *place = extend(buffer, size);
    if (size) {
        memcpy(place, bytes, size);
    }
}

static void print(io_buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length > 0 ? (size_t)length : 0;
    vsnprintf(extend(buffer, size), size + 1, format, arguments);
}

void io_buffer_print(io_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print(buffer, format, arguments);
    va_end(arguments);
}

char *io_format(const char *format, ...) {
    io_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    print(&text, format, arguments);
    va_end(arguments);
    return text.data;
}

void io_buffer_clear(io_buffer *buffer) {
    buffer->size = 0;
    extend(buffer, 0);
}

void io_buffer_free(io_buffer *buffer) {
    free(buffer->data);
    *buffer = (io_buffer){0};
}
