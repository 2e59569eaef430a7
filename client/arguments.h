/* A command's words: flags from a table of options, and the rest in order. */
#pragma once

#include "base/option.h"

/*
 * Parses the flags into `values`, which first get their defaults, and moves the other words to the
 * front of `words`, ending them with NULL. "-o" is "--output", and "--" ends the flags. Returns
 * how many words are left; or, having complained, -1 if that is not `min` to `max`. If the first
 * word is "--help", it only prints the flags, and returns -1.
 */
int arguments_parse(char **words, struct option_table table, void *values, int min, int max);
