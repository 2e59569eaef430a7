#include "daemon/monitor/getty.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/unit/harness.h"

#define ETC "/etc/systemd/system/"
#define RUN "/run/systemd/system/"
#define LIB "/usr/lib/systemd/system/"
#define OWN ETC "getty@tty1.service.d/"
#define RUNS(command) "[Service]\nExecStart=\nExecStart=" command "\n"
#define AGETTY(words) RUNS("-/sbin/agetty " words)
#define AS(user) AGETTY("--autologin " user " --noclear %I $TERM")
#define PROMPT AGETTY("--noclear %I")
#define MASK "->/dev/null"

struct file {
	const char *path, *text; /* A link, if that starts with "->". */
};

static const struct file machine[] = {
	{ "/sbin/agetty", "program" },
	{ "/sbin/getty", "->agetty" },
	{ "/sbin/mingetty", "program" },
	{ "/opt/agetty", "program" },
	{ "/dev/tty0", "" },
	{ RUN "other.service", "" },
	{ LIB "getty@.service",
	  "[Unit]\nAfter=rc-local.service\nConditionPathExists=/dev/tty0\n[Service]\n"
	  "ExecStart=-/sbin/agetty -o '-p -- \\\\u' --noclear - $TERM\nType=idle\n"
	  "StandardInput=tty\nTTYPath=/dev/%I\nImportCredential=agetty.*\n"
	  "ImportCredential=tty.virtual.%I.agetty.*:agetty.\n"
	  "[Install]\nWantedBy=getty.target\n" },
};

static void put(const char *root, struct file file)
{
	char path[200];

	snprintf(path, sizeof(path), "%s%s", root, file.path);
	for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	if (strncmp(file.text, "->", 2) == 0)
		ck_assert_int_eq(symlink(file.text + 2, path), 0);
	else
		ck_assert_int_eq(file_replace(path, file.text, strlen(file.text), NULL), 0);
}

static int remove_one(const char *path, UNUSED const struct stat *node, UNUSED int kind,
		      UNUSED struct FTW *place)
{
	return remove(path);
}

static struct autologin find(int vt, struct file first, struct file second)
{
	char root[] = "/tmp/tvcon-units-XXXXXX";
	struct autologin autologin;

	ck_assert_ptr_nonnull(mkdtemp(root));
	for (size_t i = 0; i < ARRAY_LEN(machine); i++)
		put(root, machine[i]);
	put(root, first);
	if (second.path)
		put(root, second);
	getty_find_autologin(root, vt, &autologin);
	nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
	return autologin;
}

static struct autologin find_with(const char *drop_in)
{
	return find(1, (struct file){ OWN "a.conf", drop_in }, (struct file){ 0 });
}

static const char *const followed[] = {
	AS("ann"),
	AS("ann") "TTYVTDisallocate=no\nEnvironment=XDG_SESSION_TYPE=x11 \"TERM=linux\"\n",
	AGETTY("-o '-p -f -- \\\\u' -a ann - $TERM"),
	AGETTY("-o \"-f -- \\u\" --noreset --noclear --autologin ann - ${TERM}"),
	AGETTY("--login-options='-pf ann' --autologin=\"ann\" tty1 38400 linux"),
	AGETTY("-a root -8Jaann -l /bin/login %i"),
	AGETTY("--skip-login --nonewline --noissue %I --autologin ann"),
	AGETTY("--autologin \\\n# root \\\n  ann \\\r\n %I"),
	RUNS("agetty -a ann 38400 %I"),
	RUNS("/sbin/getty -a ann %I"),
	AS("root") AS("ann"),
	"\xEF\xBB\xBF[Service]\r\n ExecStart = \r\nExecStart = /sbin/agetty -a ann %I",
	"[Unit]\nConditionHost=x\nConditionHost=\nConditionPathExists=!/none\n" AS("ann"),
};

TEST_EACH(a_plain_autologin_is_followed, followed)
{
	struct autologin found = find_with(followed[_i]);

	ck_assert_str_eq(found.refusal, "");
	ck_assert_str_eq(found.user, "ann");
	assert_contains(found.source, OWN "a.conf");
}

static const struct {
	const char *drop_in, *why;
} refused[] = {
	{ AGETTY("--autologin root --login-program /usr/bin/top %I"), "another program" },
	{ AGETTY("-l/usr/bin/top -a root %I"), "another program" },
	{ AGETTY("-a root %I \\\n -nl /usr/bin/top"), "another program" },
	{ AGETTY("-a root --login-pr /usr/bin/top %I"), "--login-pr," },
	{ AGETTY("-o '-p -- \\\\u' --autologin ann %I"), "other options" },
	{ AGETTY("-o '-p -- -f \\\\u' -a ann %I"), "other options" },
	{ AGETTY("-o '-h -f \\\\u' -a ann %I"), "other options" },
	{ AGETTY("-o '-f bob' -a root %I"), "other options" },
	{ AGETTY("-o '-f \\\\u' -o '' -a root %I"), "other options" },
	{ AGETTY("--chroot /srv/jail -a root %I"), "--chroot" },
	{ AGETTY("-a root --help %I"), "--help" },
	{ AGETTY("-a root --delay soon %I"), "--delay" },
	{ AGETTY("-f -a root %I"), "does not give" },
	{ AGETTY("%I -- -a root"), "gives agetty --," },
	{ AGETTY("%I --autologin"), "--autologin," },
	{ AGETTY("-a root ttyS0"), "on tty1" },
	{ AGETTY("-a root"), "on tty1" },
	{ AGETTY("-a root %I $MORE"), "on tty1" },
	{ AGETTY("-a root %I ; /bin/true"), "on tty1" },
	{ AGETTY("-a root - linux") "TTYPath=/dev/tty9\n", "on tty1" },
	{ AGETTY("-a ${WHO} %I"), "-a," },
	{ AGETTY("-a %u %I"), "cannot read" },
	{ AGETTY("-a root %I \\x2dl/bin/top"), "cannot read" },
	{ AGETTY("-a 'root %I"), "cannot read" },
	{ AGETTY("-a 'root x' %I"), "name a user" },
	{ AGETTY("-a '' %I"), "name a user" },
	{ RUNS("/sbin/mingetty --autologin root %I"), "system's agetty" },
	{ RUNS("/opt/agetty -a root %I"), "system's agetty" },
	{ RUNS("/usr/bin/agetty -a root %I"), "system's agetty" },
	{ RUNS("@/sbin/agetty -a root %I"), "system's agetty" },
	{ RUNS("/bin/ls -a root"), "system's agetty" },
	{ "[Service]\nExecStart=-/sbin/agetty -a root %I\n", "empty ExecStart=" },
	{ AS("root") "User=kiosk\n", "sets User" },
	{ AS("root") "RootDirectory=/srv\n", "sets RootDirectory" },
	{ AS("root") "ExecCondition=/bin/false\n", "sets ExecCondition" },
	{ AS("root") "ExecStartPre=/bin/ask\n", "sets ExecStartPre" },
	{ AS("root") "Environment='TERM=linux -l /bin/top'\n", "sets Environment" },
	{ AS("root") "ImportCredential=who:agetty.autologin\n", "sets ImportCredential" },
	{ AS("root") "EnvironmentFile=/etc/x\n", "sets EnvironmentFile" },
	{ "[Service]\nSetCredential=agetty.autologin:root\n", "sets SetCredential" },
	{ AS("root") "[Unit]\nConditionPathExists=/none\n", "is not met" },
	{ AS("root") "[Unit]\nConditionKernelCommandLine=debug\n", "cannot check" },
	{ AS("root") "[Unit]\nRequires=key.mount\n", "cannot check" },
	{ "[Unit\n" AS("root"), "heading" },
};

TEST_EACH(any_other_is_refused_with_a_reason, refused)
{
	struct autologin found = find_with(refused[_i].drop_in);

	ck_assert_str_eq(found.user, "");
	ck_assert_str_eq(found.source, "");
	assert_contains(found.refusal, refused[_i].why);
}

static const char *const without[] = {
	"",
	AS("root") PROMPT,
	AS("root") "ExecStart=\n",
	"ExecStart=\nExecStart=/sbin/agetty -a root %I\n",
	"[service]\nExecStart=\nExecStart=/sbin/agetty -a root %I\n",
	"[Service]\n#ExecStart=/sbin/agetty -a root %I\n; ExecStart=agetty -a root %I\n",
	"[Unit]\nDescription=\\\n" AS("root"),
	"[Service]\nExecStartPost=/bin/ls -a root\n",
};

TEST_EACH(what_systemd_would_not_use_is_passed_over, without)
{
	struct autologin found = find_with(without[_i]);

	ck_assert_str_eq(found.user, "");
	ck_assert_str_eq(found.refusal, "");
}

/* Each is beside OWN "m.conf", which logs ann in. */
static const struct {
	struct file file;
	const char *user, *why;
} neighbours[] = {
	{ { OWN "a.conf", AS("bob") }, "ann", "" },
	{ { OWN "z.conf", AS("bob") }, "bob", "" },
	{ { OWN "z.conf.old", AS("bob") }, "ann", "" },
	{ { OWN ".z.conf", "[Service]\nUser=bob\n" }, "ann", "" },
	{ { OWN "z.conf", MASK }, "ann", "" },
	{ { OWN "z.conf", "->nowhere" }, "", "cannot be read" },
	{ { RUN "getty@tty1.service.d/z.conf", PROMPT }, "", "" },
	{ { RUN "getty@tty1.service.d/m.conf", PROMPT }, "ann", "" },
	{ { LIB "getty@.service.d/z.conf", PROMPT }, "", "" },
	{ { ETC "getty@.service.d/m.conf", PROMPT }, "ann", "" },
	{ { ETC "getty@tty2.service.d/z.conf", PROMPT }, "ann", "" },
	{ { ETC "service.d/z.conf", PROMPT }, "", "" },
	{ { ETC "service.d/m.conf", PROMPT }, "ann", "" },
	{ { ETC "autovt@.service.d/z.conf", PROMPT }, "", "autovt" },
	{ { "/etc/systemd/system.control/getty@.service.d/m.conf", MASK }, "", "" },
	{ { ETC "getty@tty1.service", MASK }, "", "masks" },
	{ { ETC "getty@tty1.service", "" }, "", "masks" },
	{ { RUN "getty@.service", MASK }, "", "masks" },
	{ { "/run/systemd/generator.early/getty@tty1.service", MASK }, "", "masks" },
	{ { ETC "getty@tty1.service", "->../../../sbin/mingetty" }, "", "another service" },
	{ { ETC "getty@tty1.service", "[Service]\nUser=kiosk\n" }, "", "sets User" },
	{ { "/etc/credstore/agetty.autologin", "bob" }, "", "credential" },
	{ { "/etc/credstore/tty.virtual.tty1.agetty.autologin", "bob" }, "", "credential" },
	{ { "/etc/credstore/tty.virtual.tty2.agetty.autologin", "bob" }, "ann", "" },
};

TEST_EACH(every_folder_counts_in_systemds_order, neighbours)
{
	struct autologin found =
		find(1, (struct file){ OWN "m.conf", AS("ann") }, neighbours[_i].file);

	ck_assert_str_eq(found.user, neighbours[_i].user);
	ck_assert_int_eq(!*found.refusal, !*neighbours[_i].why);
	assert_contains(found.refusal, neighbours[_i].why);
}

TEST(each_vt_has_its_own_getty)
{
	const struct file first = { OWN "a.conf", AS("ann") };
	const struct file whole = { ETC "getty@tty2.service", AS("bob") };

	struct autologin none = find(3, first, whole), second = find(2, first, whole);

	ck_assert_str_eq(none.user, "");
	ck_assert_str_eq(second.user, "bob");
}
