/* A format of page files. To add one, write a `struct page_format` and name it in reader.c. */
#pragma once

#include <sys/types.h>

#include "base/buffer.h"
#include "teletext/formats/reader.h"

struct page_file {
	const char *name;
	unsigned number; /* What the name suggests, or PAGE_NONE. */
	const uint8_t *bytes;
	size_t size;
	struct buffer text; /* The bytes after text_decode(). */

	const struct page_sink *sink;
	struct error *error;
	struct page_choices choices;
	size_t count; /* Subpages given so far. */
};

struct page_format {
	/* May be given only the start of a large file. */
	bool (*recognise)(const struct page_file *file);
	int (*read)(struct page_file *file);
};

extern const struct page_format dump_format, ep1_format, frames_format, link_format, telstar_format,
	tti_format, vbit_format, vtx_format;

/* Makes pages of what is no page file. */
struct document_format {
	/* Whether to take the file before any other format can, and after all have refused it. */
	bool (*precedes)(const struct page_file *file);
	bool (*follows)(const struct page_file *file);
	int (*read)(struct page_file *file);
};

struct broadcast;

/* A format that wraps the packets of a broadcast, and is read as it comes. */
struct stream_format {
	/* It may take more bytes to tell: `seen` is how many of these an earlier call has had. */
	bool (*recognise)(const uint8_t *bytes, size_t size, size_t seen);
	/* NULL if memory runs out. */
	void *(*create)(struct page_file *file, struct broadcast *broadcast);
	void (*destroy)(void *state);
	/*
	 * Returns how many of the bytes it has used, or a negative errno. If `patient`, a doubtful
	 * packet waits for enough more to show whether the stream is in step.
	 */
	ssize_t (*take)(void *state, const uint8_t *bytes, size_t size, bool patient);
	/* Optional. The stream has ended. */
	int (*finish)(void *state);
};

extern const struct stream_format dvb_format, t42_format;

/* Gives the sink a subpage. One without a number joins any before it, under the file's number. */
int page_file_give(struct page_file *file, struct page *page);

/* Both put the file's name first. The second returns -EINVAL. */
void page_file_warn(const struct page_file *file, const char *format, ...) PRINTF_LIKE(2, 3);
int page_file_fail(const struct page_file *file, const char *format, ...) PRINTF_LIKE(2, 3);

/* Returns -ENOMEM. */
int page_file_no_memory(const struct page_file *file);

/* Chooses the character set by its code in table 32. */
void page_choose_set(struct page *page, unsigned code);

/* Takes `rows` rows of codes, `pitch` bytes apart, for the top of the page. */
void page_take_rows(struct page *page, const uint8_t *bytes, int rows, size_t pitch);

/* Puts an accent that was typed apart onto the letter in a cell, where Unicode allows. */
void page_add_accent(struct page *page, int y, int x, uint32_t mark);

/* The bytes that it leaves undefined stand for the C1 controls. */
uint32_t windows_1252_codepoint(uint8_t byte);

/* Reads at most `digits` digits at *at, before `end`, and steps over them; -1 if there are none. */
int take_number(const char **at, const char *end, int base, int digits);
