#include "parser/log/kernel.h"

#include <errno.h>

#include "tests/unit/harness.h"

#define STAMP(time) "\033[32m[" time "]\033[m "
#define END "\033[m\n"

static const struct {
	const char *record, *line;
} records[] = {
	{ "6,0,0,-;Linux version\n", STAMP("    0.000000") "Linux version" END },
	{ "3,0,1500007,-;bad; worse\n", STAMP("    1.500007") "\033[91mbad; worse" END },
	{ "4,0,123456000000,c,caller=T1;hot\n SUBSYSTEM=usb\n",
	  STAMP("123456.000000") "\033[93mhot" END },
	{ "24,0,0,-;a daemon's emergency",
	  STAMP("    0.000000") "\033[97;41ma daemon's emergency" END },
	{ "6,0,0,-;\\x1b[2J\n", STAMP("    0.000000") "\\x1b[2J" END },
	{ "6,0,0,-;\033[A\r\x7f\n", STAMP("    0.000000") "\\x1b[A\\x0d\\x7f" END },
	{ "6,0,0,-;\n", STAMP("    0.000000") END },
};

TEST_EACH(formats, records)
{
	struct kernel_log log = { 0 };
	struct buffer out = { 0 };
	const char *record = records[_i].record;

	ck_assert_int_eq(kernel_log_format(&log, record, strlen(record), &out), 0);
	ck_assert_str_eq(buffer_text(&out), records[_i].line);
	buffer_free(&out);
}

static const char *const malformed[] = {
	"",
	";",
	"6,1,2,-",
	"6,1;text",
	"6,,2,-;text",
	"-6,1,2,-;text",
	" KEY=a;b",
	"6,18446744073709551616,2,-;text",
};

TEST_EACH(refuses, malformed)
{
	struct kernel_log log = { 0 };
	struct buffer out = { 0 };

	ck_assert_int_eq(kernel_log_format(&log, malformed[_i], strlen(malformed[_i]), &out),
			 -EBADMSG);
	ck_assert_uint_eq(out.size, 0);
}

TEST(no_record_is_shown_twice)
{
	struct kernel_log log = { .next_sequence = 8 };
	struct buffer out = { 0 };

	ck_assert_int_eq(kernel_log_format(&log, "6,7,0,-;x", 9, &out), -EALREADY);
	ck_assert_uint_eq(out.size, 0);
	ck_assert_uint_eq(log.next_sequence, 8);
}

TEST(counts_what_was_lost)
{
	static const char *const steps[][2] = {
		{ "6,40,0,-;x", "m40 kernel messages lost" },
		{ "6,41,0,-;x", NULL },
		{ "6,43,0,-;x", "m1 kernel message lost" },
		{ "6,5000000044,0,-;x", "m5000000000 kernel messages lost" },
	};
	struct kernel_log log = { 0 };

	for (size_t i = 0; i < ARRAY_LEN(steps); i++) {
		struct buffer out = { 0 };

		ck_assert_int_eq(kernel_log_format(&log, steps[i][0], strlen(steps[i][0]), &out),
				 0);
		if (steps[i][1])
			assert_contains(out.data, steps[i][1]);
		else
			ck_assert_ptr_null(strstr(out.data, "lost"));
		buffer_free(&out);
	}
}
