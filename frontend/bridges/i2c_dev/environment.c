#include "frontend/bridges/i2c_dev/environment.h"

#include "frontend/platform/path.h"

#include <string.h>
#include <unistd.h>

extern const char exec_libraries_from_program[];

static void end_list(environment *self) {
    *IO_PUSH(self) = NULL;
    self->count--;
}

environment environment_of_ours(void) {
    environment self = {0};
    for (char **variable = environ; *variable; variable++) {
        *IO_PUSH(&self) = io_copy_text(*variable);
    }
    end_list(&self);
    return self;
}

void environment_free(environment *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->items[i]);
    }
    free(self->items);
}

/* Adds the variable, empty, if it is not there. */
static char **find(environment *self, const char *name) {
    const size_t length = strlen(name);
    for (size_t i = 0; i < self->count; i++) {
        if (strncmp(self->items[i], name, length) == 0 && self->items[i][length] == '=') {
            return &self->items[i];
        }
    }
    *IO_PUSH(self) = io_format("%s=", name);
    end_list(self);
    return &self->items[self->count - 1];
}

void environment_set(environment *self, const char *name, const char *value) {
    char **variable = find(self, name);
    free(*variable);
    *variable = io_format("%s=%s", name, value);
}

void environment_add(environment *self, const char *name, const char *item, list_end end) {
    const char *rest = *find(self, name) + strlen(name) + 1;
    char *list = io_format("%s%s%s", end == AT_FRONT ? item : rest, *rest ? ":" : "",
                           end == AT_FRONT ? rest : item);
    environment_set(self, name, list);
    free(list);
}

/* In a build folder, or where it was installed. NULL if the loader could not be given it. */
static char *find_folder(const char *library) {
    const char *const places[] = {"preload", exec_libraries_from_program};
    char *program = io_program_path(), *found = NULL;
    for (size_t i = 0; program && !found && i < IO_COUNT(places); i++) {
        char *folder = io_path_beside(program, places[i]), *path = io_path_join(folder, library);
        found = access(path, R_OK) == 0 && !strpbrk(path, ":;") ? io_copy_text(folder) : NULL;
        free(path);
        free(folder);
    }
    free(program);
    return found;
}

bool environment_preload(environment *self, const char *library, list_end end) {
    char *folder = find_folder(library);
    if (!folder) {
        return false;
    }
    const bool has_space = strchr(folder, ' '); /* which would end the name in LD_PRELOAD */
    char *path = io_path_join(has_space ? "" : folder, library);
    if (has_space) {
        environment_add(self, "LD_LIBRARY_PATH", folder, AT_FRONT);
    }
    environment_add(self, "LD_PRELOAD", path, end);
    free(path);
    free(folder);
    return true;
}
