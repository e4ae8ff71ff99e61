#include "frontend/bridges/i2c_dev/node.h"

#include "frontend/bridges/i2c_dev/calls.h"
#include "frontend/bridges/i2c_dev/preload/preload.h"
#include "frontend/platform/path.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { I2C_DEV_MAJOR = 89 };

static const char preload_library[] = "libumockdev-preload.so.0";
extern const char exec_preload_from_program[];

struct i2c_node {
    UMockdevTestbed *testbed;
    UMockdevIoctlBase *handler;
    char **environment;
};

/* Without the preload library the program would reach the real /dev. Without a usable temporary
 * folder, libumockdev would abort. */
static bool check_machine(const live *board, const char *node, io_error *error) {
    void *library = dlopen(preload_library, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        return io_fail(error, "%s is missing; it comes with the package umockdev", preload_library);
    }
    dlclose(library);

    const char *folder = g_get_tmp_dir();
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR) || access(folder, W_OK | X_OK) != 0 ||
        folder[0] != '/') {
        return io_fail(error, "%s: cannot keep temporary files there; set TMPDIR", folder);
    }
    if (strlen(folder) + sizeof "/umockdev.XXXXXX/ioctl/" + strlen(node) >
        sizeof((struct sockaddr_un){0}.sun_path)) {
        return io_fail(error, "%s: the path is too long for a socket; set TMPDIR", folder);
    }

    if (access(node, F_OK) == 0 && !g_getenv("UMOCKDEV_DIR")) {
        live_note(board,
                  "%s also exists on this machine, and a statically linked program would open that "
                  "one; choose another --bus to be safe",
                  node);
    }
    return true;
}

/* libumockdev complains at length when a program dies in the middle of a call. It is no fault. */
static void ignore_message(const char *domain, GLogLevelFlags level, const char *text, void *user) {
    (void)domain;
    (void)level;
    (void)text;
    (void)user;
}

/* The file that the program gets when it opens the node. */
static char *stand_in_path(const i2c_node *self, const char *node) {
    g_autofree char *root = umockdev_testbed_get_root_dir(self->testbed);
    return g_build_filename(root, node, NULL);
}

static bool add_files(i2c_node *self, unsigned bus, const char *node, GError **failure) {
    g_autofree char *name = g_path_get_basename(node);
    g_autofree char *number = g_strdup_printf("%d:%u\n", I2C_DEV_MAJOR, bus);
    g_free(umockdev_testbed_add_device(self->testbed, "i2c-dev", name, NULL, "name", "linelock\n",
                                       "dev", number, NULL, "DEVNAME", node, NULL));
    g_autofree char *file = stand_in_path(self, node);
    return g_file_set_contents_full(file, "", 0, G_FILE_SET_CONTENTS_NONE, 0600, failure) &&
           umockdev_testbed_attach_ioctl(self->testbed, node, self->handler, failure);
}

static void prepend(i2c_node *self, const char *name, const char *item) {
    const char *rest = g_environ_getenv(self->environment, name);
    g_autofree char *list = g_strjoin(":", item, rest && *rest ? rest : NULL, NULL);
    self->environment = g_environ_setenv(self->environment, name, list, TRUE);
}

/* In a build folder, or where it was installed. NULL if the loader could not be given it. */
static char *find_own_preload(void) {
    const char *const places[] = {"preload/liblinelock-preload.so", exec_preload_from_program};
    g_autofree char *program = io_program_path();
    for (size_t i = 0; program && i < IO_COUNT(places); i++) {
        g_autofree char *path = io_path_beside(program, places[i]);
        if (access(path, R_OK) == 0 && !strpbrk(path, ":;")) {
            return g_steal_pointer(&path);
        }
    }
    return NULL;
}

/* A program that was copied without this library still serves all plain uses of the node. */
static void add_own_preload(i2c_node *self, const char *node) {
    g_autofree char *library = find_own_preload(), *file = stand_in_path(self, node);
    struct stat stand_in;
    if (!library || stat(file, &stand_in) != 0) {
        return;
    }
    g_autofree char *text =
        g_strdup_printf("%ju %ju %s", (uintmax_t)stand_in.st_dev, (uintmax_t)stand_in.st_ino, node);
    self->environment = g_environ_setenv(self->environment, PRELOAD_NODE_VARIABLE, text, TRUE);
    if (strchr(library, ' ')) { /* which would end the name in LD_PRELOAD */
        g_autofree char *folder = io_path_folder(library);
        prepend(self, "LD_LIBRARY_PATH", folder);
        prepend(self, "LD_PRELOAD", io_path_name(library));
    } else {
        prepend(self, "LD_PRELOAD", library);
    }
}

i2c_node *i2c_node_open(live *board, unsigned bus, io_error *error) {
    g_autofree char *node = g_strdup_printf("/dev/i2c-%u", bus);
    if (!check_machine(board, node, error)) {
        return NULL;
    }
    g_log_set_handler(NULL, G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL, ignore_message, NULL);

    i2c_node *self = g_new0(i2c_node, 1);
    self->testbed = umockdev_testbed_new(); /* sets UMOCKDEV_DIR */
    self->handler = i2c_calls_new(board);
    g_autoptr(GError) failure = NULL;
    if (!add_files(self, bus, node, &failure)) {
        io_error_set(error, "%s: %s", node, failure->message);
        i2c_node_close(self);
        return NULL;
    }
    self->environment = g_get_environ();
    prepend(self, "LD_PRELOAD", preload_library);
    add_own_preload(self, node);
    /* A driver built with ASan would otherwise refuse to start behind a preloaded library. */
    prepend(self, "ASAN_OPTIONS", "verify_asan_link_order=0");
    return self;
}

char **i2c_node_environment(const i2c_node *self) {
    return self->environment;
}

void i2c_node_close(i2c_node *self) {
    i2c_calls_unplug(self->handler);
    g_object_unref(self->testbed);
    g_object_unref(self->handler);
    g_strfreev(self->environment);
    g_free(self);
}
