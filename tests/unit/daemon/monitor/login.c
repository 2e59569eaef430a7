#include "daemon/monitor/login.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/unit/harness.h"

#define RASPI_CONFIG \
	"[Service]\nExecStart=\nExecStart=-/sbin/agetty --autologin pi --noclear %I $TERM\n"

static const struct {
	const char *first, *second, *user;
} drop_ins[] = {
	{ RASPI_CONFIG, "[Service]\nTTYVTDisallocate=no\n", "pi" },
	{ "", "ExecStart = -/sbin/agetty -o '-p -f -- \\\\u' -a ann - $TERM\r\n", "ann" },
	{ "", "ExecStart=-/sbin/agetty --autologin=\"bob\" %I", "bob" },
	{ RASPI_CONFIG, "ExecStart=\nExecStart=-/sbin/agetty --noclear %I\n", "" },
	{ "#ExecStart=-/sbin/agetty --autologin pi\n", "; ExecStart=agetty -a pi\n", "" },
	{ "ExecStartPre=/bin/ls -a root\n", "ExecStart=agetty --autologin\n", "" },
	{ "", "ExecStart=agetty --autologin ${WHO} %I\n", "" },
};

TEST_EACH(gettys_autologin_is_followed, drop_ins)
{
	char units[] = "/tmp/tvcon-units-XXXXXX", paths[2][100];
	const char *texts[] = { drop_ins[_i].first, drop_ins[_i].second };
	setting_text user, other;

	ck_assert_ptr_nonnull(mkdtemp(units));
	for (int i = 0; i < 2; i++) {
		snprintf(paths[i], sizeof(paths[i]), "%s/getty@tty1.service.d/%d.conf", units, i);
		ck_assert_int_eq(file_replace(paths[i], texts[i], strlen(texts[i]), NULL), 0);
	}
	login_find_getty_user(units, 1, user);
	login_find_getty_user(units, 2, other);
	unlink(paths[0]);
	unlink(paths[1]);
	*strrchr(paths[0], '/') = '\0';
	rmdir(paths[0]);
	rmdir(units);
	ck_assert_str_eq(user, drop_ins[_i].user);
	ck_assert_str_eq(other, "");
}
