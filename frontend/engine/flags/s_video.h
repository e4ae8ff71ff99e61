/* The write that makes a fresh chip take S-video, found in its register reference. */
#ifndef ENGINE_FLAGS_S_VIDEO_H
#define ENGINE_FLAGS_S_VIDEO_H

#include <linelock/registers.h>

/* Such as "00=01", for free(). NULL if no direct register selects it. */
char *s_video_write(const ll_model *model);

#endif
