/* A chip of any model with all its blocks at work. Random writes seldom get that far, so seeded
 * tests and fuzz targets start from here. */
#ifndef TESTS_SCENE_H
#define TESTS_SCENE_H

#include <linelock/probe.h>

/* Moving video, with teletext on lines 14-20 of each field and captions. */
ll_signal scene_signal(ll_standard standard, ll_signal_path path);

/* On a board of its own: locked, sending BT.656, slicing teletext on channel 1, and scaling if it
 * can, in a way that `variant` chooses. It stands just before the teletext of field 1. */
ll_chip *scene_new(const ll_model *model, const ll_signal *signal, unsigned variant);

#endif
