#include "daemon/worker/confine.h"

/* The kernel's own terminal structures, which cannot be included beside the C library's. */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <drm.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/common/report.h"

/* By name, between spaces: each architecture has only some of them. */
static const char *const free_calls[] = {
	/* Descriptors that it has. */
	"read readv pread64 write writev lseek _llseek close dup dup2 dup3 pipe pipe2",
	"epoll_create1 epoll_ctl epoll_wait epoll_pwait epoll_pwait2 poll ppoll ppoll_time64",
	"accept accept4 recv recvfrom recvmsg send sendto sendmsg shutdown",
	"bind getsockname getpeername getsockopt setsockopt",
	/* Looking at files. */
	"stat stat64 lstat lstat64 fstat fstat64 newfstatat fstatat64 statx getdents64 getcwd",
	"statfs statfs64 fstatfs fstatfs64 access faccessat faccessat2 readlink readlinkat",
	"inotify_init1 inotify_add_watch inotify_rm_watch",
	/* Memory and time. */
	"memfd_create brk munmap mremap madvise futex futex_time64 getrandom sched_yield",
	"clock_gettime clock_gettime64 clock_getres clock_getres_time64 gettimeofday time",
	"nanosleep clock_nanosleep clock_nanosleep_time64",
	/* Itself. */
	"getpid gettid getppid getuid getuid32 geteuid geteuid32 getgid getgid32 getegid getegid32",
	"uname sysinfo getrusage sched_getaffinity",
	"rt_sigaction rt_sigprocmask rt_sigreturn sigreturn sigaltstack restart_syscall",
	"exit exit_group",
};

/* A call that is allowed when (argument & mask) == value. */
struct condition {
	const char *call;
	unsigned argument;
	uint32_t mask, value;
};

/* Not O_ACCMODE, which in musl takes in O_PATH. */
#define WRITING (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)
#define EXACTLY(call, argument, value)            \
	{                                         \
		call, argument, UINT32_MAX, value \
	}
#define IOCTL(request) EXACTLY("ioctl", 1, request)
/* Whatever the size and direction, those of a driver whose number matches under `mask`. */
#define IOCTLS(driver, mask, number)                                      \
	{                                                                 \
		"ioctl", 1, _IO(_IOC_TYPEMASK, mask), _IO(driver, number) \
	}
#define DRM_IOCTL(request) IOCTLS(DRM_IOCTL_BASE, _IOC_NRMASK, _IOC_NR(request))

enum { EVDEV = 'E', FBDEV = 'F', CEC = 'a', GPIO = 0xB4 };

static const struct condition conditions[] = {
	{ "open", 1, WRITING, O_RDONLY },
	{ "openat", 2, WRITING, O_RDONLY },
	{ "mmap", 2, PROT_EXEC, 0 },
	{ "mmap2", 2, PROT_EXEC, 0 },
	{ "mprotect", 2, PROT_EXEC, 0 },

	IOCTLS(EVDEV, 0, 0),
	IOCTLS(FBDEV, 0, 0),
	IOCTLS(CEC, 0, 0),
	IOCTLS(GPIO, 0, 0),
	/* Modesetting is 0xA0 and up. Not the GPU's own calls, and not becoming master. */
	IOCTLS(DRM_IOCTL_BASE, 0xE0, 0xA0),
	IOCTLS(DRM_IOCTL_BASE, 0xC0, 0xC0),
	DRM_IOCTL(DRM_IOCTL_VERSION),
	DRM_IOCTL(DRM_IOCTL_GET_CAP),
	DRM_IOCTL(DRM_IOCTL_SET_CLIENT_CAP),
	DRM_IOCTL(DRM_IOCTL_AUTH_MAGIC), /* How libdrm asks whether it is master. */
	DRM_IOCTL(DRM_IOCTL_WAIT_VBLANK),

	/* Terminals. Not TIOCSTI, TIOCCONS, TIOCSETD or TIOCLINUX. */
	IOCTL(TCGETS),
	IOCTL(TCSETS),
	IOCTL(TCSETSW),
	IOCTL(TCSETSF),
#ifdef TCGETS2
	IOCTL(TCGETS2),
	IOCTL(TCSETS2),
	IOCTL(TCSETSW2),
	IOCTL(TCSETSF2),
#endif
	IOCTL(TCFLSH),
	IOCTL(TCXONC),
	IOCTL(TIOCGPTPEER),
	IOCTL(TIOCGPGRP),
	IOCTL(TIOCGSID),
	IOCTL(TIOCEXCL),
	IOCTL(TIOCNXCL),
	IOCTL(TIOCGWINSZ),
	IOCTL(TIOCSWINSZ),
	IOCTL(TIOCMGET),
	IOCTL(TIOCMBIS),
	IOCTL(TIOCMBIC),
	IOCTL(TIOCGICOUNT),
	IOCTL(TIOCOUTQ),
	IOCTL(FIONREAD),
};

/* Not F_SETOWN, with which a descriptor would send signals on our behalf. */
static const int fcntl_commands[] = { F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_DUPFD_CLOEXEC };

/* Devices that come and go, and the addresses on the status page. */
static const int netlink_protocols[] = { NETLINK_KOBJECT_UEVENT, NETLINK_ROUTE };

struct filter {
	scmp_filter_ctx context;
	int result; /* The first failure. */
};

static void allow(struct filter *filter, const char *call, unsigned count,
		  const struct scmp_arg_cmp *tests)
{
	int number = seccomp_syscall_resolve_name(call);

	/* An older library does not know the newest names. It skips those of other machines. */
	if (number != __NR_SCMP_ERROR && filter->result == 0)
		filter->result = seccomp_rule_add_array(filter->context, SCMP_ACT_ALLOW, number,
							count, tests);
}

static void allow_if(struct filter *filter, struct condition condition)
{
	allow(filter, condition.call, 1,
	      &SCMP_CMP(condition.argument, SCMP_CMP_MASKED_EQ, condition.mask, condition.value));
}

static void allow_each(struct filter *filter, const char *names)
{
	while (*names) {
		char name[32] = "";
		size_t length = strcspn(names, " ");

		memcpy(name, names, MIN(length, sizeof(name) - 1));
		allow(filter, name, 0, NULL);
		names += length + (names[length] == ' ');
	}
}

static void add_rules(struct filter *filter)
{
	for (size_t i = 0; i < ARRAY_LEN(free_calls); i++)
		allow_each(filter, free_calls[i]);
	for (size_t i = 0; i < ARRAY_LEN(conditions); i++)
		allow_if(filter, conditions[i]);
	for (size_t i = 0; i < ARRAY_LEN(fcntl_commands); i++) {
		allow_if(filter, (struct condition)EXACTLY("fcntl", 1, fcntl_commands[i]));
		allow_if(filter, (struct condition)EXACTLY("fcntl64", 1, fcntl_commands[i]));
	}
	for (size_t i = 0; i < ARRAY_LEN(netlink_protocols); i++) {
		struct scmp_arg_cmp tests[] = {
			{ .arg = 0, .op = SCMP_CMP_EQ, .datum_a = AF_NETLINK },
			{ .arg = 2, .op = SCMP_CMP_EQ, .datum_a = netlink_protocols[i] },
		};

		allow(filter, "socket", ARRAY_LEN(tests), tests);
	}
	/* For abort(). */
	allow_if(filter, (struct condition)EXACTLY("tgkill", 0, getpid()));
}

int confine_worker(struct error *error)
{
	struct filter filter = { seccomp_init(SCMP_ACT_ERRNO(ENOSYS)), -ENOMEM };

	if (filter.context) {
		filter.result = seccomp_attr_set(filter.context, SCMP_FLTATR_API_SYSRAWRC, 1);
		add_rules(&filter);
		if (filter.result == 0)
			filter.result = seccomp_load(filter.context);
		seccomp_release(filter.context);
	}
	if (filter.result == 0)
		return 0;
	/* Some boards' kernels are built without filters, and still need a console. */
	if ((filter.result == -EINVAL || filter.result == -ENOSYS) &&
	    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, NULL) < 0 && errno == EINVAL) {
		report("this kernel has no seccomp filters; the worker runs without one");
		return 0;
	}
	return error_set(error, filter.result, "cannot confine the worker with seccomp: %s",
			 strerror(-filter.result));
}
