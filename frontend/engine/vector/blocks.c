/* Named blocks of steps, and finding one by its name. */
#include "frontend/engine/vector/parser.h"

#include <string.h>

static int by_key(const void *a, const void *b) {
    return strcmp(((const vec_block *)a)->key, ((const vec_block *)b)->key);
}

static int by_key_and_order(const void *a, const void *b) {
    const vec_block *left = a, *right = b;
    const int keys = by_key(a, b);
    return keys ? keys : (left->order > right->order) - (left->order < right->order);
}

vec_library parse_library(parser *p, const cJSON *blocks, const cJSON *for_chips) {
    vec_library library = {p->source, blocks, for_chips};
    library.index = parse_alloc(p, (size_t)cJSON_GetArraySize(blocks), sizeof *library.index);
    for (const cJSON *block = blocks->child; block && !p->failed; block = block->next) {
        parse_list(p, block);
        char *key = io_word_key(block->string);
        library.index[library.count] =
            (vec_block){parse_keep(p, key, strlen(key)), block, library.count};
        library.count++;
        free(key);
    }
    qsort(library.index, library.count, sizeof *library.index, by_key_and_order);
    return library;
}

static bool suits_chip(parser *p, const cJSON *node, const vec_library *library) {
    const char *name = ll_model_describe(parse_model(p))->name;
    bool suits = !library->for_chips;
    for (const cJSON *chip = suits ? NULL : library->for_chips->child; chip; chip = chip->next) {
        parse_spend(p, node, strlen(chip->valuestring));
        suits |= io_same_word(chip->valuestring, name);
    }
    return suits;
}

/* Of two blocks with one name, the first counts. */
static const cJSON *find_in(parser *p, const vec_library *library, const char *key) {
    vec_block *found =
        bsearch(&(vec_block){key}, library->index, library->count, sizeof *found, by_key);
    if (!found) {
        return NULL;
    }
    for (; found > library->index && by_key(found - 1, found) == 0; found--) {
        parse_spend(p, found->steps, 1);
    }
    found->used = true;
    if (found + 1 < library->index + library->count && by_key(found, found + 1) == 0) {
        const vec_source user = p->source;
        p->source = library->source;
        parse_warn(p, found[1].steps, "this block is ignored: an earlier one has the same name");
        p->source = user;
    }
    return found->steps;
}

static const cJSON *find_among(parser *p, const cJSON *name, vec_libraries libraries,
                               vec_source *source) {
    char *key = io_word_key(name->valuestring);
    const cJSON *block = NULL;
    for (size_t i = libraries.count; i-- > 0 && !block && !p->failed;) {
        parse_spend(p, name, strlen(key) + 1);
        block =
            suits_chip(p, name, &libraries.items[i]) ? find_in(p, &libraries.items[i], key) : NULL;
        *source = libraries.items[i].source;
    }
    free(key);
    return block;
}

static void list_names(parser *p, const cJSON *node, vec_libraries libraries, name_list *names) {
    for (size_t i = libraries.count; i-- > 0;) {
        const vec_library *library = &libraries.items[i];
        const cJSON *block = suits_chip(p, node, library) ? library->blocks->child : NULL;
        for (; block; block = block->next) {
            *IO_PUSH(names) = block->string;
        }
    }
}

const cJSON *parse_find_block(parser *p, const cJSON *name, vec_source *source) {
    const cJSON *block = find_among(p, name, p->libraries, source);
    if (!block) {
        parse_shipped_blocks(p, name);
        block = find_among(p, name, p->shipped, source);
    }
    if (block || p->failed) {
        return block;
    }
    name_list names = {0};
    list_names(p, name, p->libraries, &names);
    list_names(p, name, p->shipped, &names);
    if (names.count == 0) {
        parse_fail(p, name, "there is no block \"%.60s\": no \"blocks\" or \"include\" gives any",
                   name->valuestring);
    }
    *IO_PUSH(&names) = NULL;
    parse_unknown(p, name, "block", name->valuestring, names.items);
    free(names.items);
    return NULL;
}

bool parse_expects(const cJSON *node) {
    bool expects =
        node->string && io_find_word(node->string, KEYS("expect", "check", "until")) >= 0;
    for (const cJSON *child = node->child; child && !expects; child = child->next) {
        expects = parse_expects(child);
    }
    return expects;
}

void parse_warn_of_unused(parser *p, const vec_library *library) {
    for (const vec_block *block = library->index; block < library->index + library->count;
         block++) {
        if (!block->used && parse_expects(block->steps)) {
            parse_warn(p, block->steps,
                       "the expectations of this block are ignored: no step uses it");
        }
    }
}
