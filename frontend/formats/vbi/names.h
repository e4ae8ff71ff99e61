/* The words for the codes of WSS and CGMS, shared by what sends and what describes them. Each list
 * ends with NULL. */
#ifndef FORMATS_VBI_NAMES_H
#define FORMATS_VBI_NAMES_H

extern const char *const vbi_wss_aspects[];  /* by bits 2:0 */
extern const char *const vbi_cgms_aspects[]; /* by bits 1:0 */
extern const char *const vbi_wss_copying[];  /* by bits 13:12 */
extern const char *const vbi_cgms_copying[]; /* by bits 7:6 */

enum { VBI_WSS_COPY_SHIFT = 12, VBI_CGMS_COPY_SHIFT = 6 };

#endif
