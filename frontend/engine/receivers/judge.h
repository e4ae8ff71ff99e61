/* Compares the picture that a receiver hands over with what a chip's port sent, field by field. */
#ifndef ENGINE_RECEIVERS_JUDGE_H
#define ENGINE_RECEIVERS_JUDGE_H

#include <linelock/probe.h>

typedef struct receiver_judge receiver_judge;

/* It taps channel 1, so free it after the board. */
receiver_judge *judge_new(ll_chip *chip);
void judge_free(receiver_judge *judge); /* takes NULL */

/* The fields whose active lines begin while this is on are judged. */
void judge_set_on(receiver_judge *judge, bool on);
void judge_receive(receiver_judge *judge, unsigned field, unsigned line, unsigned column,
                   uint8_t sample);

bool judge_is_waiting(const receiver_judge *judge);   /* for the end of such a field */
unsigned judge_fields(const receiver_judge *judge);   /* that have been judged */
const char *judge_fault(const receiver_judge *judge); /* the first, or NULL */

#endif
