/* The lessons and exercises that come with the program, and what a page says. */
#include "frontend/platform/path.h"
#include "frontend/window/viewer/viewer.h"

#include <string.h>

static bool has_pages(const vec_vector *vector) {
    for (size_t i = 0; vector && i < vector->step_count; i++) {
        if (vector->steps[i].action == VEC_LESSON) {
            return true;
        }
    }
    return false;
}

static void find_in(const char *name, bool is_exercise, lesson_files *found) {
    io_error ignored; /* a damaged lesson is left out */
    io_paths paths = {0};
    char *folder = io_data_path(name);
    if (folder) {
        io_list_files(folder, ".json", &paths, &ignored);
    }
    unsigned number = 0;
    for (size_t i = 0; i < paths.count; i++) {
        vec_file *file = vec_load(paths.items[i], &ignored);
        const vec_vector *vector = file ? vec_at(file, 0) : NULL;
        if (vector && has_pages(vector)) {
            *IO_PUSH(found) = (lesson_file){io_copy_text(paths.items[i]),
                                            io_copy_text(vector->name), is_exercise, ++number};
        }
        vec_free(file);
    }
    io_paths_free(&paths);
    free(folder);
}

void lessons_find(lesson_files *found) {
    if (found->count == 0) {
        find_in("vectors/lessons", false, found);
        find_in("vectors/exercises", true, found);
    }
}

void lessons_free(lesson_files *found) {
    for (size_t i = 0; i < found->count; i++) {
        free(found->items[i].path);
        free(found->items[i].name);
    }
    free(found->items);
}

const lesson_file *viewer_lesson_file(viewer *self) {
    if (self->page == NO_PAGE) {
        return NULL;
    }
    lessons_find(&self->lessons);
    for (size_t i = 0; i < self->lessons.count; i++) {
        if (strcmp(self->lessons.items[i].path, self->source->path) == 0) {
            return &self->lessons.items[i];
        }
    }
    return NULL;
}

/* ---- Pages ---- */

const vec_exercise *viewer_exercise(const viewer *self) {
    return viewer_lesson(self) ? viewer_lesson(self)->exercise : NULL;
}

bool viewer_is_solved(const viewer *self) {
    const vec_exercise *exercise = viewer_exercise(self);
    const goal_list *goals = &self->source->goals;
    for (size_t i = 0; i < goals->count; i++) {
        if (!goals->items[i].is_met) {
            return false;
        }
    }
    return exercise &&
           (exercise->choices.count ? self->answer == (int)exercise->answer : goals->count > 0);
}

size_t viewer_paragraphs(const viewer *self, paragraph list[PARAGRAPHS_MAX]) {
    const vec_lesson *page = viewer_lesson(self);
    const goal_list *goals = &self->source->goals;
    size_t count = 0;
    if (!page) {
        return 0;
    }
    list[count++] = (paragraph){PARAGRAPH_TITLE, page->title};
    list[count++] = (paragraph){PARAGRAPH_TEXT, page->text ? page->text : ""};
    if (!page->exercise) {
        return count;
    }
    /* Later goals mostly fail because of the first, so only its finding is given. */
    bool has_finding = false;
    for (size_t i = 0; i < goals->count && count + 3 < PARAGRAPHS_MAX; i++) {
        const goal *each = &goals->items[i];
        list[count++] = (paragraph){each->is_met ? PARAGRAPH_MET : PARAGRAPH_UNMET, each->title};
        if (!each->is_met && !has_finding) {
            list[count] = (paragraph){PARAGRAPH_FINDING, each->finding};
            count += each->finding[0] != '\0';
            has_finding = true;
        }
    }
    if (viewer_is_solved(self)) {
        list[count++] = (paragraph){PARAGRAPH_SOLVED, "Solved. The next page explains why."};
        return count;
    }
    if (self->answer != NO_ANSWER && self->answer != (int)page->exercise->answer) {
        list[count++] =
            (paragraph){PARAGRAPH_UNMET, "That answer does not fit what you can see. Look again."};
    }
    for (size_t i = 0; i < self->hints_shown && count < PARAGRAPHS_MAX; i++) {
        list[count++] = (paragraph){PARAGRAPH_HINT, page->exercise->hints.items[i]};
    }
    return count;
}
