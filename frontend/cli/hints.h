/* What a user may have meant by a word that stands where it does not belong. */
#ifndef CLI_HINTS_H
#define CLI_HINTS_H

/* The command that suits a chip's name, a standard, a pattern or a file, such as "run --picture"
 * for a film. NULL if there is none. */
const char *cli_command_for(const char *word);

#endif
