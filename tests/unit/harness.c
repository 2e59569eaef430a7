#include "tests/unit/harness.h"

#include <stdlib.h>
#include <string.h>

/* Guards against a hang only; generous, as these tests also run under emulation. */
enum { TIMEOUT_SECONDS = 120 };

static Suite *suite;
static TCase *test_case;
static const char *test_case_file;

/* "tests/unit/parser/vt100/edit.c" is the case "vt100/edit". */
static const char *case_name(const char *file)
{
	static char names[256][64];
	static size_t used;
	const char *name = strchr(file + strlen("tests/unit/"), '/') + 1;

	if (used == ARRAY_LEN(names))
		abort();
	memcpy(names[used], name, MIN(strcspn(name, "."), sizeof(names[0]) - 1));
	return names[used++];
}

void harness_add(const char *file, const TTest *test, int count)
{
	if (!suite)
		suite = suite_create("tvcon");
	if (!test_case || strcmp(file, test_case_file) != 0) {
		test_case = tcase_create(case_name(file));
		test_case_file = file;
		tcase_set_timeout(test_case, TIMEOUT_SECONDS);
		suite_add_tcase(suite, test_case);
	}
	tcase_add_loop_test(test_case, test, 0, count);
}

int main(void)
{
	SRunner *runner = srunner_create(suite);

	srunner_run_all(runner, CK_ENV);

	int failed = srunner_ntests_failed(runner);
	int run = srunner_ntests_run(runner);

	srunner_free(runner);
	return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
