/* The report's part on DRM cards. It changes nothing on them. */
#pragma once

#include <jansson.h>

/* Gives a new reference. */
json_t *report_cards(void);
