/*
 * The hex debug mode's screen: each received byte as two digits, and each sent one in brackets,
 * as in "(48)(69)(0D) 48 75 68". It keeps no state but the screen and its cursor.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "renderer/screen/screen.h"

void hexdump_received(struct screen *screen, const uint8_t *bytes, size_t size);
void hexdump_sent(struct screen *screen, const uint8_t *bytes, size_t size);

/* Shows ASCII text, where CR LF starts a new line and other controls do nothing. */
void hexdump_print(struct screen *screen, const char *text);

/* Keeps the text unless `clear`. Returns 0 or -ENOMEM. */
int hexdump_resize(struct screen *screen, struct grid_size size, bool clear);
