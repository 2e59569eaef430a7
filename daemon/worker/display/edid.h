/* What a set's EDID says of its overscan, by CTA-861. None of it touches a device. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <xf86drmMode.h>

/* Whether a set hides the edges of the picture. */
enum cropping { CROPPING_NONE, CROPPING_ALWAYS, CROPPING_UNKNOWN };

/* The values of the video capability block's fields. */
enum scan { SCAN_UNSAID, SCAN_OVER, SCAN_UNDER, SCAN_EITHER };

/* For the preferred timing, for computers' (IT) formats and for televisions' (CE). */
struct scans {
	enum scan preferred, it, ce;
};

/* Takes any bytes. What is missing or malformed is left unsaid. */
struct scans edid_read_scans(const uint8_t *edid, size_t size);

/* `preferred` is the set's preferred mode, or NULL. */
enum scan edid_scan_of(struct scans scans, const drmModeModeInfo *mode,
		       const drmModeModeInfo *preferred);
