/* What the user does to a vector's board, and how an exercise judges it. */
#ifndef WINDOW_SOURCE_EDIT_H
#define WINDOW_SOURCE_EDIT_H

#include "frontend/window/source/source.h"

/* A register write, or a change of input. */
typedef struct edit {
    uint64_t clock;
    bool on_page;
    source_focus target;
    bool is_write;
    ll_space space;
    unsigned address;
    uint16_t value;
    const vec_input *input;
} edit;

bool edit_perform(const edit *what, runner *run, io_error *error);

/* Fills in the goals of the exercise on that page. On a board of its own it runs the vector up to
 * the page, makes the edits in place of the solution, and runs the steps up to the next page. */
void exercise_judge(const vec_vector *vector, const vec_step *page, const edit *edits, size_t count,
                    goal_list *goals);

#endif
