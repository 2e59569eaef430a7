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

/* May come first: the service goes beside the others, in place of the caller's with its key. */
#define PAGE_ITEM_ADD "add"

/* May come first: an earlier worker had this call, so it neither takes the screen nor a place. */
#define PAGE_ITEM_RESUME "resume"

/*
 * Items that describe the source, each with its value after it. They may come at any time before
 * the one that puts it on show. The key is a number of 32 bits, `since` is the caller's clock_now()
 * at its start, and `updated` is in seconds of the epoch.
 */
#define PAGE_ITEM_NAME "name="
#define PAGE_ITEM_TITLE "title="
#define PAGE_ITEM_KEY "key="
#define PAGE_ITEM_SINCE "since="
#define PAGE_ITEM_UPDATED "updated="

enum { PAGE_NAME_MAX = 128 }; /* Of a name or a title, with the NUL. */

/* Another command, whose words are one of the following and its argument. */
#define PAGE_SOURCES "page-sources"

/*
 * With "", gives a line for each: its uid; the first and last pages that it shows, in hex; how many
 * it shows, and has; when it was updated; whether its refresh failed, and it was added; its name.
 */
#define PAGE_SOURCES_LIST "list"

/* Takes a name, a page number or "all". */
#define PAGE_SOURCES_REMOVE "remove"

/* Takes a key, and removes its source if there is one. */
#define PAGE_SOURCES_DROP "drop"

/* Takes a key, and notes that its source could not be refreshed. */
#define PAGE_SOURCES_FAILED "failed"

/* Takes a key, and gives one of these for each number from PAGE_FIRST to PAGE_LAST. */
#define PAGE_SOURCES_MAP "map"

enum { PAGE_MAP_FREE = '.', PAGE_MAP_TAKEN = '#', PAGE_MAP_OWN = 'o' };
