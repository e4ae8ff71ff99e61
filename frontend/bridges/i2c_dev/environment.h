/* The environment of the program that `exec` starts. */
#ifndef BRIDGES_I2C_DEV_ENVIRONMENT_H
#define BRIDGES_I2C_DEV_ENVIRONMENT_H

#include "frontend/base/memory.h"

typedef IO_ARRAY(char *) environment; /* a NULL follows the last item */

typedef enum list_end { AT_FRONT, AT_BACK } list_end;

environment environment_of_ours(void);
void environment_free(environment *self);

void environment_set(environment *self, const char *name, const char *value);
/* Adds to a list that colons part. */
void environment_add(environment *self, const char *name, const char *item, list_end end);
/* Adds one of our own libraries to LD_PRELOAD. False if this copy of linelock lacks it. */
bool environment_preload(environment *self, const char *library, list_end end);

#endif
