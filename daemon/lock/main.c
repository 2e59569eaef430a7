#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

#include "base/process.h"
#include "daemon/lock/lock.h"

int main(int argc, char **argv)
{
	prctl(PR_SET_DUMPABLE, 0);
	prctl(PR_SET_NAME, LOCK_PROGRAM);
	if (argc == 4 && strcmp(argv[1], "check") == 0)
		return check_password((uid_t)strtoul(argv[2], NULL, 10), argv[3]);
	if (argc == 3 && strcmp(argv[1], "logind") == 0)
		return follow_logind((pid_t)strtol(argv[2], NULL, 10));
	fprintf(stderr, LOCK_PROGRAM ": only tvcond runs this; use `tvcon lock`\n");
	return EXIT_USAGE;
}
