/* What the doctor makes of a report. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"

struct findings {
	struct buffer text; /* A line for each. */
	int problems;	    /* They keep tvcon from working. The rest only may be unwanted. */
};

/* The report may be any JSON at all. */
void diagnose(const json_t *report, struct findings *findings);
