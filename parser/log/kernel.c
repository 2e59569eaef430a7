#include "parser/log/kernel.h"

#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <string.h>

#define SGR(parameters) "\033[" parameters "m"

enum { LEVELS = 8, MICROSECONDS = 1000000, ASCII_DELETE = 0x7F };

static const char *const level_colours[LEVELS] = {
	SGR("97;41"), /* Emergency */
	SGR("97;41"), /* Alert */
	SGR("97;41"), /* Critical */
	SGR("91"),    /* Error */
	SGR("93"),    /* Warning */
	SGR("97"),    /* Notice */
	"",	      /* Information */
	SGR("90"),    /* Debug */
};

/* Reads a number and the comma after it. */
static bool take_field(const char **at, const char *end, uint64_t *value)
{
	const char *start = *at;

	for (*value = 0; *at < end && **at >= '0' && **at <= '9'; (*at)++)
		if (__builtin_mul_overflow(*value, 10, value) ||
		    __builtin_add_overflow(*value, **at - '0', value))
			return false;
	return *at > start && *at < end && *(*at)++ == ',';
}

/* The kernel writes control bytes as \xNN. Should one get through, it is written so here. */
static void add_message(struct buffer *out, const char *text, const char *end)
{
	while (text < end && *text != '\n') {
		const char *run = text;

		while (text < end && (uint8_t)*text >= ' ' && *text != ASCII_DELETE)
			text++;
		buffer_add(out, run, (size_t)(text - run));
		if (text < end && *text != '\n')
			buffer_printf(out, "\\x%02x", (uint8_t)*text++);
	}
}

/* PRIORITY,SEQUENCE,MICROSECONDS,FLAGS[,...];MESSAGE, and then lines that are for programs. */
int kernel_log_format(struct kernel_log *log, const char *record, size_t size, struct buffer *out)
{
	const char *message = memchr(record, ';', size), *at = record;
	uint64_t priority, sequence, time;

	if (!message || !take_field(&at, message, &priority) ||
	    !take_field(&at, message, &sequence) || !take_field(&at, message, &time))
		return -EBADMSG;
	if (sequence < log->next_sequence)
		return -EALREADY;
	if (sequence > log->next_sequence) {
		uint64_t lost = sequence - log->next_sequence;

		buffer_printf(out, SGR("93;7") "%" PRIu64 " kernel message%s lost" SGR("") "\n",
			      lost, lost == 1 ? "" : "s");
	}
	log->next_sequence = sequence + 1;

	buffer_printf(out, SGR("32") "[%5" PRIu64 ".%06" PRIu64 "]" SGR("") " %s",
		      time / MICROSECONDS, time % MICROSECONDS, level_colours[priority % LEVELS]);
	add_message(out, message + 1, record + size);
	buffer_add_text(out, SGR("") "\n");
	return 0;
}
