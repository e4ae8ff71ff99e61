/* Paths. The caller frees every `char *` that it gets. */
#ifndef PLATFORM_PATH_H
#define PLATFORM_PATH_H

#include "frontend/base/error.h"
#include "frontend/base/memory.h"

bool io_is_dash(const char *path); /* "-": standard input or output */
bool io_is_folder(const char *path);
bool io_is_file(const char *path); /* a regular one */
bool io_same_file(const char *a, const char *b);

const char *io_path_name(const char *path);   /* after the last '/' */
const char *io_path_ending(const char *path); /* ".png", or "" */
char *io_path_folder(const char *path);       /* "." if it names none */
/* An absolute `name` is kept as it is. */
char *io_path_join(const char *folder, const char *name);
/* Where `name` is, when the file `path` refers to it. */
char *io_path_beside(const char *path, const char *name);

typedef IO_ARRAY(char *) io_paths;
/* Adds the files in and below `folder` whose names have that ending, sorted. Leaves out hidden
 * names and does not follow links to folders. */
bool io_list_files(const char *folder, const char *ending, io_paths *paths, io_error *error);
void io_paths_free(io_paths *paths);

/* The running program; NULL if the system does not say. */
char *io_program_path(void);
/* Something that comes with the program, such as "vectors/lessons", wherever the program or the rig
 * was installed or built. NULL if it is not there. */
char *io_data_path(const char *name);

#endif
