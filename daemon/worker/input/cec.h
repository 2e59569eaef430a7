/*
 * HDMI-CEC adapters. A TV sends its remote's keys only to a device that has claimed an address,
 * and often only to the active source. This sees to both; the keys then arrive through evdev.
 */
#pragma once

#include <libudev.h>
#include <stdbool.h>

#include "daemon/common/loop.h"
#include "daemon/worker/io/link.h"

struct cec_adapter;

/* Start with the rest zeroed. An adapter that is unplugged leaves by itself. */
struct cec {
	struct loop *loop;
	struct link *link;
	struct cec_adapter *adapters;
	bool set_is_lg;
	bool has_claimed; /* Only the first claim may be followed by an announcement. */
};

/* Claims the adapter as soon as it has a TV, unless another program has. Never waits. */
void cec_add(struct cec *cec, struct udev_device *node);

/* Gives up every adapter, and the addresses that were ours. */
void cec_clear(struct cec *cec);
