#include "frontend/bridges/i2c_dev/trap/tree.h"

#include "frontend/bridges/i2c_dev/gpiochip.h"
#include "frontend/bridges/i2c_dev/trap/marks.h"
#include "frontend/platform/path.h"

#include <dirent.h>
#include <ftw.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static const struct {
    const char *prefix;
    unsigned major;
    const char *list;      /* the folder of /sys that has all such devices */
    const char *subsystem; /* from /sys/dev/char/MAJOR:MINOR */
} kinds[NODE_KINDS] = {
    {"/dev/i2c-", I2C_DEV_MAJOR, "/sys/class/i2c-dev", "../../../class/i2c-dev"},
    {"/dev/gpiochip", GPIOCHIP_MAJOR, "/sys/bus/gpio/devices", "../../../bus/gpio"},
};

/* ---- Making it ---- */

/* Gives the stand-in's path, with the folders above it made. Frees `path`. */
static char *make_way(const device_tree *self, char *path) {
    char *full = io_format("%s%s", self->root, path);
    for (char *slash = full + strlen(self->root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(full, S_IRWXU);
        *slash = '/';
    }
    free(path);
    return full;
}

/* Frees `path`. One that is there already stays. */
static bool add_link(const device_tree *self, char *path, const char *target) {
    char *full = make_way(self, path);
    const bool is_made = symlink(target, full) == 0;
    free(full);
    return is_made;
}

/* Frees `path`. */
static bool add_file(const device_tree *self, char *path, const char *text, io_error *error) {
    char *full = make_way(self, path);
    FILE *file = fopen(full, "we");
    const bool is_made = file && (fputs(text, file), fclose(file) == 0);
    if (!is_made) {
        io_error_errno(error, full);
    }
    free(full);
    return is_made;
}

/* A listing shows the machine's own entries too. */
static void link_real_entries(const device_tree *self, const char *folder) {
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        char *real = io_path_join(folder, entry->d_name);
        add_link(self, io_copy_text(real), real);
        free(real);
    }
    if (listing) {
        closedir(listing);
    }
}

static bool add_node(device_tree *self, node_kind kind, io_error *error) {
    const char *name = io_path_name(self->nodes[kind]), *list = kinds[kind].list;
    const unsigned major = kinds[kind].major, minor = self->numbers[kind];
    char numbers[32];
    snprintf(numbers, sizeof numbers, "%u:%u\n", major, minor);
    add_link(self, io_copy_text(self->nodes[kind]), "only-by-its-path");
    add_link(self, io_format("/sys/dev/char/%u:%u/subsystem", major, minor), kinds[kind].subsystem);
    const bool is_made = add_file(self, io_format("%s/%s/dev", list, name), numbers, error) &&
                         add_file(self, io_format("%s/%s/name", list, name), "linelock\n", error);
    link_real_entries(self, list);
    return is_made;
}

static void name_node(device_tree *self, node_kind kind, unsigned number) {
    self->numbers[kind] = number;
    snprintf(self->nodes[kind], sizeof self->nodes[kind], "%s%u", kinds[kind].prefix, number);
}

bool tree_open(device_tree *self, unsigned bus, int gpiochip, io_error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    *self = (device_tree){io_path_join(folder, "linelock-XXXXXX")};
    if (!mkdtemp(self->root)) {
        free(self->root);
        return io_fail(error, "%s: cannot keep temporary files there; set TMPDIR", folder);
    }
    name_node(self, NODE_I2C, bus);
    name_node(self, NODE_GPIO, gpiochip < 0 ? 0 : (unsigned)gpiochip);
    while (gpiochip < 0 && access(self->nodes[NODE_GPIO], F_OK) == 0) {
        name_node(self, NODE_GPIO, self->numbers[NODE_GPIO] + 1);
    }
    if (add_node(self, NODE_I2C, error) && add_node(self, NODE_GPIO, error)) {
        return true;
    }
    tree_close(self);
    return false;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void tree_close(device_tree *self) {
    enum { OPEN_FOLDERS_MAX = 8 };
    nftw(self->root, remove_entry, OPEN_FOLDERS_MAX, FTW_DEPTH | FTW_PHYS);
    free(self->root);
}

/* ---- Looking things up ---- */

/* Makes a path absolute and takes ".", ".." and doubled slashes out, by its letters alone. */
static bool make_plain(pid_t pid, const char *path, char plain[PATH_MAX]) {
    size_t length = 0;
    if (*path != '/') {
        char link[32];
        snprintf(link, sizeof link, "/proc/%d/cwd", (int)pid);
        const ssize_t bytes = readlink(link, plain, PATH_MAX - 1);
        if (bytes < 0) {
            return false;
        }
        length = bytes > 1 ? (size_t)bytes : 0;
    }
    for (size_t part; *(path += strspn(path, "/")); path += part) {
        part = strcspn(path, "/");
        if (part == 2 && strncmp(path, "..", 2) == 0) {
            while (length > 0 && plain[--length] != '/') {
            }
        } else if (length + 1 + part >= PATH_MAX) {
            return false;
        } else if (part > 1 || *path != '.') {
            plain[length++] = '/';
            memcpy(plain + length, path, part);
            length += part;
        }
    }
    plain[length] = '\0';
    return true;
}

void tree_find(device_tree *self, pid_t pid, const char *path, bool to_open, tree_entry *entry) {
    char plain[PATH_MAX];
    entry->kind = ENTRY_REAL;
    if (!trap_path_may_be_ours(path) || !make_plain(pid, path, plain)) {
        return;
    }
    for (entry->node = 0; entry->node < NODE_KINDS; entry->node++) {
        if (strcmp(plain, self->nodes[entry->node]) == 0) {
            entry->kind = ENTRY_NODE;
            return;
        }
    }
    const bool lists_dev = to_open && strcmp(plain, "/dev") == 0;
    if (lists_dev && !self->has_listed_dev) {
        self->has_listed_dev = true;
        link_real_entries(self, "/dev");
    }
    struct stat status;
    if ((lists_dev || (strncmp(plain, "/sys/", 5) == 0 && trap_path_may_be_ours(plain))) &&
        snprintf(entry->stand_in, PATH_MAX, "%s%s", self->root, plain) < PATH_MAX &&
        lstat(entry->stand_in, &status) == 0) {
        /* The machine's own devices, which are linked into the lists, are left to it. */
        bool is_ours = lists_dev || strncmp(plain, "/sys/dev/", 9) == 0;
        for (node_kind kind = 0; kind < NODE_KINDS; kind++) {
            is_ours |=
                strstr(kinds[kind].list, plain) || strstr(plain, io_path_name(self->nodes[kind]));
        }
        entry->kind = is_ours ? ENTRY_STAND_IN : ENTRY_REAL;
    }
}

void tree_describe_node(const device_tree *self, node_kind node, struct stat *status) {
    if (stat(self->root, status) != 0) {
        *status = (struct stat){0};
    }
    status->st_ino = (ino_t)INT32_MAX - node;
    status->st_mode = S_IFCHR | 0660;
    status->st_nlink = 1;
    status->st_rdev = makedev(kinds[node].major, self->numbers[node]);
    status->st_size = status->st_blocks = 0;
    status->st_blksize = 4096;
}
