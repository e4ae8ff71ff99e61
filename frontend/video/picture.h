/* Changes to a woven picture: planes of Y, Cb and Cr one after another, 720 pixels wide, in 4:2:2.
 */
#ifndef VIDEO_PICTURE_H
#define VIDEO_PICTURE_H

#include <stdbool.h>
#include <stdint.h>

/* Whether video of that size that does not name its colours has those of BT.709, as players take
 * it. */
bool picture_is_hd(unsigned width, unsigned rows);
void picture_from_bt709(uint8_t *planes, unsigned rows);

/* Moves the picture up a row, so that each field takes the other's place. */
void picture_swap_fields(uint8_t *planes, unsigned rows);

#endif
