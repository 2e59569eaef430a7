/* The plain letter to show for one that no font has. */
#pragma once

#include <stdint.h>

/* 0 if there is none, and for letters whose decomposition says it. */
uint32_t base_letter(uint32_t codepoint);
