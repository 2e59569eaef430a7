#include "daemon/worker/view/serial/tty.h"

/* The C library's termios cannot name every rate, and clashes with the kernel's. */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <linux/major.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/macros.h"

enum { XON = 0x11, XOFF = 0x13, TOLERANCE_PERCENT = 3 };

/* Programs such as stty know only these, so they are used where they exist. */
static tcflag_t rate_flag(int rate)
{
	static const struct {
		int rate;
		tcflag_t flag;
	} named[] = { { 300, B300 },	   { 600, B600 },	{ 1200, B1200 },
		      { 1800, B1800 },	   { 2400, B2400 },	{ 4800, B4800 },
		      { 9600, B9600 },	   { 19200, B19200 },	{ 38400, B38400 },
		      { 57600, B57600 },   { 115200, B115200 }, { 230400, B230400 },
		      { 460800, B460800 }, { 500000, B500000 }, { 576000, B576000 },
		      { 921600, B921600 } };

	for (size_t i = 0; i < ARRAY_LEN(named); i++)
		if (named[i].rate == rate)
			return named[i].flag;
	return BOTHER;
}

static tcflag_t framing_flags(const char *framing)
{
	static const tcflag_t sizes[] = { CS5, CS6, CS7, CS8 };
	tcflag_t flags = sizes[framing[0] - '5'];

	if (framing[1] != 'N')
		flags |= PARENB;
	if (framing[1] == 'O' || framing[1] == 'M')
		flags |= PARODD;
	if (framing[1] == 'M' || framing[1] == 'S')
		flags |= CMSPAR;
	if (framing[2] == '2')
		flags |= CSTOPB;
	return flags;
}

int tty_configure(int fd, const struct settings *settings, int rate, bool searching)
{
	struct termios2 line;

	if (ioctl(fd, TCGETS2, &line) < 0)
		return -errno;
	line.c_cflag = (line.c_cflag & HUPCL) | CREAD | CLOCAL | rate_flag(rate) |
		       framing_flags(settings->framing) |
		       (settings->flow == FLOW_RTSCTS ? CRTSCTS : 0);
	line.c_iflag = 0;
	if (!searching && line.c_cflag & PARENB)
		line.c_iflag |= INPCK;
	if (!searching && settings->flow == FLOW_XONXOFF)
		line.c_iflag |= IXON | IXOFF;
	line.c_oflag = 0;
	line.c_lflag = 0;
	line.c_cc[VMIN] = 1;
	line.c_cc[VTIME] = 0;
	line.c_cc[VSTART] = XON;
	line.c_cc[VSTOP] = XOFF;
	line.c_ispeed = line.c_ospeed = (speed_t)rate;

	tcflag_t wanted = line.c_cflag;

	/* A driver that cannot do all of that still succeeds, and writes back what it does. */
	if (ioctl(fd, TCSETS2, &line) < 0 || ioctl(fd, TCGETS2, &line) < 0)
		return -errno;
	if (abs((int)line.c_ospeed - rate) > rate / 100 * TOLERANCE_PERCENT)
		return -ERANGE;

	/* A pty has no wire, and so needs none of it. */
	tcflag_t lost = tty_is_pty(fd) ? 0 : wanted ^ line.c_cflag;

	if (lost & (CSIZE | PARENB | PARODD | CMSPAR | CSTOPB))
		return -ENOTSUP;
	return lost & CRTSCTS ? -ENOLINK : 0;
}

void tty_discard_output(int fd)
{
	/* It fails only on a port that has gone, whose output has gone with it. */
	(void)ioctl(fd, TCFLSH, TCOFLUSH);
}

bool tty_is_pty(int fd)
{
	struct stat node;

	return fstat(fd, &node) == 0 && major(node.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
	       major(node.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}
