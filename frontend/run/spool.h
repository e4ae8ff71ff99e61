/* A nameless temporary file, for what would otherwise grow in memory with the length of a run. */
#ifndef RUN_SPOOL_H
#define RUN_SPOOL_H

#include "frontend/io/error.h"

#include <stdio.h>

/* Programs that we start do not inherit it. Close it with fclose(). */
FILE *spool_open(io_error *error);

#endif
