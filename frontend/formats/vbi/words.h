/* Sliced data in words. */
#ifndef FORMATS_VBI_WORDS_H
#define FORMATS_VBI_WORDS_H

#include "frontend/base/error.h"

#include <cjson/cJSON.h>
#include <linelock/vbi.h>

typedef struct vbi_words {
    char text[200]; /* UTF-8 */
} vbi_words;

/* What one payload says, without its service's name or its line: `"Hi"`, `erase displayed memory`,
 * `page 100 "CEEFAX"`, `magazine 1 row 3 "News"`, `16:9 anamorphic`, `10:00:00:01`; hex if there is
 * nothing better to say. Only `service`, `count` and `data` matter, and may be anything. */
vbi_words vbi_describe(const ll_vbi_line *data);

/* A service by its name, in any letter case. */
bool vbi_service_from_name(const char *name, ll_service *service, io_error *error);

/* What a run's or a capture's packets add up to, by service. Its size is fixed. */
typedef struct vbi_digest vbi_digest;

vbi_digest *vbi_digest_new(void);
void vbi_digest_free(vbi_digest *digest); /* takes NULL */
void vbi_digest_add(vbi_digest *digest, const ll_vbi_line *data, unsigned line, bool has_error);

/* A line for each service that came, such as `cc: 60 packets on line 21: "HELLO THERE"`, each after
 * `indent` and with its newline; "" for none. The caller frees it. */
char *vbi_digest_text(const vbi_digest *digest, const char *indent);

/* A list of { "service", "packets", "errors", "lines": [...], "text" }. The caller deletes it. */
cJSON *vbi_digest_json(const vbi_digest *digest);

#endif
