/* What the `colour-blind` palette does to the colours that it does not name. */
#pragma once

#include <stdint.h>

/* Gives a colour a hue that differs from its rivals' in blue and in brightness. Greys stay. */
uint32_t vision_separate_hue(uint32_t rgb);
