/* Files: their vectors, the chips of each, the blocks in sight, and the limits on a run. */
#include "frontend/engine/vector/parser.h"

#include "frontend/base/number.h"
#include "frontend/base/printable.h"
#include "frontend/base/text.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <string.h>

enum { NAMES_SHOWN = 8 };

static vec_source adopt_source(parser *p, json_document *document, const char *path) {
    char *folder = io_path_folder(path);
    vec_source source = {document, parse_keep(p, path, strlen(path)),
                         parse_keep(p, folder, strlen(folder))};
    free(folder);
    *IO_PUSH(&p->file->documents) = document;
    return source;
}

/* A source that others may include. */
static vec_source add_source(parser *p, json_document *document, const char *path) {
    const vec_source source = adopt_source(p, document, path);
    *IO_PUSH(&p->file->sources) = source;
    return source;
}

static json_document *read_document(const char *path, io_error *error) {
    char *text = io_read_text(path, NULL, error);
    return text ? json_parse(io_input_name(path), text, error) : NULL;
}

/* The entries of a file are its one object, or the items of its list. */
static const cJSON *first_entry(const parser *p) {
    const cJSON *root = json_root(p->source.document);
    return cJSON_IsArray(root) ? root->child : root;
}

static bool is_vector(const cJSON *entry) {
    return json_member(entry, "chip") || json_member(entry, "chips") ||
           json_member(entry, "steps") ||
           !(json_member(entry, "blocks") || json_member(entry, "include"));
}

static bool parse_entry_keys(parser *p, const cJSON *entry) {
    static const char *const shared_keys[] = {"$schema", "format", "name",    "note",
                                              "basis",   "blocks", "include", NULL};
    const cJSON *format = json_member(entry, "format");
    if (cJSON_IsNumber(format) && format->valuedouble > VEC_FORMAT) {
        parse_fail(p, format, "this file is for a newer linelock; this one reads format %d",
                   VEC_FORMAT);
    }
    parse_integer(p, format, VEC_FORMAT, VEC_FORMAT, 0);
    if (!is_vector(entry)) {
        return parse_object(p, entry, shared_keys, KEYS("for_chips"));
    }
    return parse_object(
        p, entry, KEYS("chip", "address", "parameters", "chips", "input", "steps", "diagnostics"),
        shared_keys);
}

/* ---- Blocks ---- */

static void add_shared_blocks(parser *p, uint64_t *included);

/* The index of the source with that path, which is read if it is new; 0 after an error too. */
static size_t find_source(parser *p, const cJSON *node, const char *path) {
    for (size_t i = 0; i < p->file->sources.count; i++) {
        if (io_same_file(p->file->sources.items[i].path, path)) {
            return i;
        }
    }
    if (p->file->sources.count == LIMIT_INCLUDES) {
        parse_fail(p, node, "more than %d files include one another", LIMIT_INCLUDES);
    }
    if (!io_is_file(path) || io_is_dash(path)) {
        parse_fail(p, node, "%s is missing, or is not a plain file", path);
    }
    if (p->failed) {
        return 0;
    }
    json_document *document = read_document(path, p->error);
    if (!document) {
        p->failed = true;
        return 0;
    }
    add_source(p, document, path);
    return p->file->sources.count - 1;
}

/* Beside the file, or else among the vectors that come with the program. */
static char *locate_include(const parser *p, const char *name) {
    char *beside = io_path_join(p->source.folder, name);
    if (io_is_file(beside)) {
        return beside;
    }
    char *shipped_name = io_path_join("vectors", name), *shipped = io_data_path(shipped_name);
    free(shipped_name);
    free(shipped ? beside : NULL);
    return shipped ? shipped : beside;
}

/* Frees `path`. `included` has a bit for each source whose blocks are in sight already. */
static void include_path(parser *p, const cJSON *node, char *path, uint64_t *included) {
    size_t index = p->failed ? 0 : find_source(p, node, path);
    free(path);
    if (p->failed || *included >> index & 1) {
        return;
    }
    *included |= UINT64_C(1) << index;
    vec_source outer = p->source;
    p->source = p->file->sources.items[index];
    add_shared_blocks(p, included);
    p->source = outer;
}

static void include(parser *p, const cJSON *node, uint64_t *included) {
    include_path(p, node, locate_include(p, parse_text(p, node, "")), included);
}

void parse_shipped_blocks(parser *p, const cJSON *node) {
    char *path = p->shipped.count || p->failed ? NULL : io_data_path("vectors/setup.json");
    if (!path) {
        return;
    }
    vec_libraries own = p->libraries;
    p->libraries = p->shipped;
    include_path(p, node, path, &(uint64_t){0});
    p->shipped = p->libraries;
    p->libraries = own;
}

static void add_blocks(parser *p, const cJSON *entry, uint64_t *included) {
    const cJSON *files = json_member(entry, "include"), *blocks = json_member(entry, "blocks");
    if (cJSON_IsString(files)) {
        include(p, files, included);
    } else if (parse_list(p, files)) {
        for (const cJSON *item = files->child; item && !p->failed; item = item->next) {
            include(p, item, included);
        }
    }
    if (blocks && !cJSON_IsObject(blocks)) {
        parse_fail(p, blocks, "expected an object of named lists of steps");
    }
    if (!blocks || p->failed) {
        return;
    }
    const cJSON *chips = json_member(entry, "for_chips");
    for (const cJSON *chip = parse_list(p, chips) ? chips->child : NULL; chip; chip = chip->next) {
        parse_model_name(p, chip);
    }
    const vec_library library = parse_library(p, blocks, chips);
    *IO_PUSH(&p->libraries) = library;
}

static void add_shared_blocks(parser *p, uint64_t *included) {
    for (const cJSON *entry = first_entry(p); entry && !p->failed; entry = entry->next) {
        parse_spend(p, entry, sizeof *entry);
        if (!is_vector(entry) && parse_entry_keys(p, entry)) {
            add_blocks(p, entry, included);
        }
    }
}

/* ---- Chips ---- */

static uint8_t parse_strap(parser *p, const cJSON *node, const ll_model_info *info) {
    unsigned address = parse_hex(p, node, UINT8_MAX, info->addresses[0]);
    io_buffer known = {0};
    bool found = false;
    for (unsigned i = 0; i < info->address_count; i++) {
        found |= info->addresses[i] == address;
        io_buffer_print(&known, "%s%02Xh", i ? ", " : "", info->addresses[i]);
    }
    if (!found) {
        parse_fail(p, node, "a %s cannot be at %02Xh; its 7-bit addresses are %s", info->name,
                   address, known.data);
    }
    io_buffer_free(&known);
    return (uint8_t)address;
}

static void parse_chip(parser *p, const cJSON *node, const char *name) {
    vec_chip chip = {.model = parse_model_name(p, parse_need(p, node, "chip")), .name = name};
    chip.address = parse_strap(p, json_member(node, "address"), ll_model_describe(chip.model));
    chip.parameters = parse_parameters(p, json_member(node, "parameters"), chip.model);
    for (size_t i = 0; i < p->vector->chip_count; i++) {
        const vec_chip *other = &p->vector->chips[i];
        if (other->address == chip.address) {
            parse_fail(p, node, "chip %zu is at %02Xh too: give this one another \"address\"",
                       i + 1, chip.address);
        }
        if (name && other->name && io_same_word(name, other->name)) {
            parse_fail(p, node, "chip %zu has this name too", i + 1);
        }
    }
    p->vector->chips[p->vector->chip_count++] = chip;
}

static void parse_chips(parser *p, const cJSON *entry) {
    const char *const *chip_keys = KEYS("chip", "address", "parameters");
    const cJSON *list = json_member(entry, "chips");
    if (!list) {
        parse_chip(p, entry, NULL);
        return;
    }
    for (const char *const *key = chip_keys; *key; key++) {
        if (json_member(entry, *key)) {
            parse_fail(p, json_member(entry, *key), "with \"chips\", this goes inside the list");
        }
    }
    size_t count = parse_list(p, list);
    if (count == 0 || count > LL_CHIPS_MAX) {
        parse_fail(p, list, "a board has 1 to %d chips", LL_CHIPS_MAX);
    }
    for (const cJSON *item = list->child; item && parse_object(p, item, chip_keys, KEYS("name"));
         item = item->next) {
        parse_chip(p, item, parse_text(p, json_member(item, "name"), NULL));
    }
}

/* ---- Vectors ---- */

static size_t values_moved(const vec_step *step) {
    bool writes =
        step->action == VEC_WRITE || step->action == VEC_SEND || step->action == VEC_HOST_WRITE;
    bool reads = step->action == VEC_READ || step->action == VEC_PEEK ||
                 step->action == VEC_MODIFY || step->action == VEC_RECEIVE ||
                 step->action == VEC_HOST_READ;
    return writes ? step->access->values.count : reads ? step->access->count : 0;
}

static void measure(parser *p, vec_vector *vector) {
    double times[LIMIT_BLOCK_DEPTH + 1] = {1}, steps = 0, values = 0, clocks = 0;
    size_t depth = 0;
    bool open_ended = false;
    ll_standard standard = vector->input ? vector->input->signal.standard : LL_PAL;
    for (size_t i = 0; i < vector->step_count && !p->failed; i++) {
        const vec_step *step = &vector->steps[i];
        steps += times[depth];
        values += times[depth] * (double)values_moved(step);
        if (step->action == VEC_RUN || step->action == VEC_CHECK || step->action == VEC_DRAIN) {
            clocks += times[depth] * (double)vec_clocks(step->duration, standard);
        }
        open_ended |= step->action == VEC_WAIT && step->wait->kind == VEC_WAIT_END;
        if (step->action == VEC_LOOP) {
            times[depth + 1] = times[depth] * (double)step->loop.count;
            depth++;
        } else if (step->action == VEC_LOOP_END && depth) {
            depth--;
        }
        p->source.document = step->origin.document;
        if (steps > LIMIT_STEPS) {
            parse_fail(p, step->origin.node, "by here the run has more than %d steps", LIMIT_STEPS);
        }
        if (values > LIMIT_RUN_VALUES) {
            parse_fail(p, step->origin.node, "by here the run writes and reads more than %d bytes",
                       LIMIT_RUN_VALUES);
        }
        if (clocks > (double)LIMIT_RUN_CLOCKS) {
            parse_fail(p, step->origin.node, "by here the run is longer than the limit of %d hours",
                       LIMIT_RUN_HOURS);
        }
    }
    p->source = p->file->sources.items[0];
    vector->usual_clocks = open_ended || p->failed ? 0 : (uint64_t)clocks;
}

static const char *made_name(parser *p, const cJSON *entry) {
    const char *file = io_path_name(json_name(p->source.document));
    bool alone = entry == json_root(p->source.document);
    char *name =
        alone ? io_copy_text(file) : io_format("%s, vector %zu", file, p->file->vectors.count + 1);
    const char *kept = parse_keep(p, name, strlen(name));
    free(name);
    return kept;
}

static void parse_vector(parser *p, const cJSON *entry, uint64_t included) {
    vec_vector vector = {.origin = {p->source.document, entry}};
    p->vector = &vector;
    p->step = (vec_step){.origin = vector.origin};
    size_t shared_libraries = p->libraries.count;
    vector.name = parse_text(p, json_member(entry, "name"), made_name(p, entry));
    vector.name = io_make_one_line(parse_keep(p, vector.name, strlen(vector.name)));
    vector.basis = parse_text(p, json_member(entry, "basis"), NULL);
    vector.note = parse_text(p, json_member(entry, "note"), NULL);
    parse_chips(p, entry);
    add_blocks(p, entry, &included);
    vector.input = parse_input(p, json_member(entry, "input"));
    p->steps.count = p->warning_count = 0;
    parse_steps(p, json_member(entry, "steps"));
    vector.step_count = p->steps.count;
    vector.steps = parse_keep(p, p->steps.items, p->steps.count * sizeof(vec_step));
    const cJSON *diagnostics = json_member(entry, "diagnostics");
    if (diagnostics) {
        vec_step last = {.action = VEC_CHECK,
                         .origin = {p->source.document, diagnostics},
                         .check = parse_diagnostics(p, diagnostics)};
        vector.last_check = parse_keep(p, &last, sizeof last);
    }
    if (json_member(entry, "blocks") && !p->failed) {
        parse_warn_of_unused(p, &p->libraries.items[p->libraries.count - 1]);
    }
    vector.warning_count = p->warning_count;
    vector.warnings = parse_keep(p, p->warnings, p->warning_count * sizeof *p->warnings);
    measure(p, &vector);
    parse_spend(p, entry, sizeof vector);
    *IO_PUSH(&p->file->vectors) = vector;
    p->libraries.count = shared_libraries;
    p->vector = NULL;
}

static vec_file *parse_file(json_document *document, const char *path, io_error *error) {
    if (!document) {
        return NULL;
    }
    parser p = {.file = io_alloc(1, sizeof(vec_file)), .error = error};
    p.source = add_source(&p, document, path);
    uint64_t included = 1;
    add_shared_blocks(&p, &included);
    if (!first_entry(&p)) {
        parse_fail(&p, json_root(document), "the list has no vectors");
    }
    for (const cJSON *entry = first_entry(&p); entry && !p.failed; entry = entry->next) {
        if (is_vector(entry) && parse_entry_keys(&p, entry)) {
            parse_vector(&p, entry, included);
        }
    }
    free(p.steps.items);
    free(p.libraries.items);
    free(p.shipped.items);
    if (!p.failed) {
        return p.file;
    }
    vec_free(p.file);
    return NULL;
}

vec_file *vec_load(const char *path, io_error *error) {
    return parse_file(read_document(path, error), path, error);
}

vec_file *vec_parse(const char *name, const void *bytes, size_t size, io_error *error) {
    io_text *reader = io_text_from_memory(name, bytes, size);
    char *text = io_text_all(reader, NULL, error);
    io_text_close(reader);
    return text ? parse_file(json_parse(name, text, error), name, error) : NULL;
}

vec_file *vec_adopt(cJSON *root, io_error *error) {
    return parse_file(json_adopt(root), "", error);
}

const vec_input *vec_parse_input(vec_file *file, const char *json, io_error *error) {
    json_document *document = json_parse("input", io_copy_text(json), error);
    if (!document) {
        return NULL;
    }
    parser p = {.file = file, .error = error};
    p.source = adopt_source(&p, document, "");
    const vec_input *input = parse_input(&p, json_root(document));
    if (!input) {
        parse_fail(&p, json_root(document), "expected an object, in { }");
    }
    return p.failed ? NULL : input;
}

const vec_vector *vec_parse_steps(vec_file *file, const vec_vector *board, json_document *document,
                                  io_error *error) {
    parser p = {.file = file, .error = error};
    const cJSON *root = json_root(document), *list = json_member(root, "steps");
    vec_vector vector = *board;
    vector.origin = (vec_origin){document, root};
    p.vector = &vector;
    p.step = (vec_step){.origin = vector.origin};

    /* The blocks of the board's own vector are in sight. */
    uint64_t included = 1;
    p.source = file->sources.items[0];
    add_shared_blocks(&p, &included);
    add_blocks(&p, board->origin.node, &included);
    p.source = adopt_source(&p, document, "");
    if (list) {
        add_blocks(&p, root, &included);
    }
    if (list || cJSON_IsArray(root)) {
        parse_steps(&p, list ? list : root);
    } else {
        parse_steps(&p, &(cJSON){.type = cJSON_Array, .child = (cJSON *)root});
    }
    vector.step_count = p.steps.count;
    vector.steps = parse_keep(&p, p.steps.items, p.steps.count * sizeof(vec_step));
    measure(&p, &vector);
    free(p.steps.items);
    free(p.libraries.items);
    free(p.shipped.items);
    return p.failed ? NULL : parse_keep(&p, &vector, sizeof vector);
}

void vec_free(vec_file *file) {
    if (!file) {
        return;
    }
    for (size_t i = 0; i < file->documents.count; i++) {
        json_free(file->documents.items[i]);
    }
    free(file->documents.items);
    parse_free_memory(file);
    free(file->sources.items);
    free(file->inputs.items);
    free(file->vectors.items);
    free(file);
}

const vec_vector *vec_at(const vec_file *file, size_t index) {
    return index < file->vectors.count ? &file->vectors.items[index] : NULL;
}

bool vec_reads_file(const vec_file *file, const char *path) {
    bool reads = false;
    for (size_t i = 0; i < file->sources.count; i++) {
        reads |= io_same_file(file->sources.items[i].path, path);
    }
    for (size_t i = 0; i < file->inputs.count && !reads; i++) {
        io_paths paths = vec_input_files(file->inputs.items[i]);
        for (size_t j = 0; j < paths.count; j++) {
            reads |= io_same_file(paths.items[j], path);
        }
        io_paths_free(&paths);
    }
    return reads;
}

static bool could_be(const vec_vector *vector, const char *name) {
    return !name || strcasestr(vector->name, name);
}

const vec_vector *vec_choose(const vec_file *file, const char *name, io_error *error) {
    const vec_vector *vector, *found = NULL;
    size_t matches = 0;
    for (size_t i = 0; name && (vector = vec_at(file, i)); i++) {
        if (strcmp(vector->name, name) == 0) {
            return vector;
        }
    }
    for (size_t i = 0; (vector = vec_at(file, i)); i++) {
        if (name && io_same_word(vector->name, name)) {
            return vector;
        }
        if (could_be(vector, name)) {
            found = vector;
            matches++;
        }
    }
    uint64_t number;
    if (name && io_parse_unsigned(name, 1, file->vectors.count, &number, NULL)) {
        return vec_at(file, (size_t)number - 1);
    }
    if (matches == 1) {
        return found;
    }
    const char *path = json_name(file->sources.items[0].document);
    if (file->vectors.count == 0) {
        io_error_set(error, "%s: the file has only blocks, and no vector", path);
        return NULL;
    }
    if (name) {
        io_error_set(error, "%s: %zu vectors have \"%s\" in their name", path, matches, name);
    } else {
        io_error_set(error, "%s: the file has %zu vectors", path, matches);
    }
    io_error_append(error, "; choose one with --name, by name or number:");
    for (size_t i = 0, shown = 0; (vector = vec_at(file, i)) && shown <= NAMES_SHOWN; i++) {
        if (!matches || could_be(vector, name)) {
            io_error_append(error, shown++ < NAMES_SHOWN ? "\n  %zu  %.80s" : "\n  ...", i + 1,
                            vector->name);
        }
    }
    return NULL;
}
