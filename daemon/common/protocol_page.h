/*
 * The words of the page command. Its request is "page", RECORD_VERSION, and a page number or "".
 *
 * With no content it turns to that page, or without a number to the built-in service. A service is
 * the item PAGE_ITEM_SERVICE with its subpages as DATA, in the form of teletext/record.h,
 * and then an item that puts it on show. Nothing changes before that.
 */
#pragma once

#define PAGE_ITEM_SERVICE "service"

/* May come first: the service is then loaded without its view being shown. */
#define PAGE_ITEM_BACKGROUND "background"

/* May come first: the caller will stay, and send each new edition. */
#define PAGE_ITEM_FEED "feed"

/* In place of a service: the DATA are options (teletext/options.h) for the one on show. */
#define PAGE_ITEM_ADJUST "adjust"

/* After this may come a new edition of the whole service, and so on. */
#define PAGE_ITEM_SHOW "show"

/* After this come more subpages, which join the service as they arrive. */
#define PAGE_ITEM_LIVE "live"

/* After that, these two say what the DATA are: the broadcast's own packets, or subpages again. */
#define PAGE_ITEM_PACKETS "packets"
#define PAGE_ITEM_SUBPAGES "subpages"
