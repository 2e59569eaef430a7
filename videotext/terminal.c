/* Finding the terminal, changing it, and putting it back however the program stops. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#include "videotext/private.h"

enum { COLOURS = 256, RGB_MAX = 0xFFFFFF, COLOUR_IS_SET = RGB_MAX + 1 };
enum { USER_GLYPH_COUNT = SYS_VIDEOTEXT_GLYPHS - SYS_VIDEOTEXT_USER_GLYPHS };

#define ST "\033\\"
#define CANCEL "\030"
/* Every terminal answers this, and in order, so it marks the end of the answers before it. */
#define ASK_LAST CSI "c"
#define ASK_SIZE CSI "18t"
#define ASK_NAME CSI ">q"
#define ASK_FEATURES CSI "?u" CSI "?6400$p"
/* Alternate screen, no cursor or wrap, focus, keys that make signals, and kitty's key events. */
#define TAKE_SCREEN CSI "?1049h" CSI "?25;7l" CSI "?1004;6401h" CSI ">27u"
#define GIVE_SCREEN                                                                             \
	CSI "?2026l" CSI "<u" CSI "?1003;1006;1004;6400;6401l" CSI "m" CSI "r" CSI "?25;7h" CSI \
	    "?1049l"

struct terminal terminal = { .fd = -1 };

static const struct size mode_sizes[] = {
	[MODE_TERMINAL] = { 64, 30 },
	[MODE_SYSTEM] = { 32, 15 },
	[MODE_VIDEOTEXT] = { 40, 25 },
	[SYS_VIDEOTEXT_MODE_WIDE] = { 80, 30 },
};

/* What the program has changed, so that it can be undone and done again. */
static struct {
	pid_t owner; /* Its children leave the terminal alone. */
	volatile sig_atomic_t is_raw, is_undone;
	struct termios cooked, raw;
	unsigned flags;
	bool has_mode;
	unsigned mode, mode_before;
	uint32_t colours[COLOURS];
	bool has_glyph[USER_GLYPH_COUNT];
	uint16_t glyphs[USER_GLYPH_COUNT][SYS_VIDEOTEXT_GLYPH_HEIGHT];
} changes;

static struct sigaction earlier_resize;

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void output_start(struct output *out, int patience_ms)
{
	out->error = 0;
	out->size = 0;
	out->patience_ms = patience_ms;
	out->resumptions = terminal.resumptions;
}

int output_flush(struct output *out)
{
	struct pollfd to = { terminal.fd < 0 ? STDOUT_FILENO : terminal.fd, POLLOUT, 0 };
	size_t done = 0;

	while (done < out->size && !out->error && out->resumptions == terminal.resumptions) {
		ssize_t written = write(to.fd, out->bytes + done, out->size - done);

		if (written >= 0)
			done += (size_t)written;
		else if (errno != EAGAIN && errno != EINTR)
			out->error = -errno;
		else if (poll(&to, 1, out->patience_ms) == 0)
			out->error = -ETIMEDOUT;
	}
	out->size = 0;
	return out->error;
}

/* Below 1000. It multiplies, as ARMv6 cannot divide. */
void output_number(struct output *out, unsigned number)
{
	unsigned tens = number * 205 >> 11, hundreds = number * 41 >> 12;

	if (hundreds)
		output_byte(out, '0' + hundreds);
	if (tens)
		output_byte(out, '0' + tens - hundreds * 10);
	output_byte(out, '0' + number - tens * 10);
}

static void add_hex(struct output *out, unsigned number, int digits)
{
	while (digits--)
		output_byte(out, "0123456789abcdef"[number >> 4 * digits & 0xF]);
}

static void add_mode(struct output *out, unsigned mode)
{
	output_text(out, CSI "=");
	output_number(out, mode);
	output_byte(out, 'z');
}

static void add_colour(struct output *out, int index, bool undo)
{
	output_reserve(out);
	output_text(out, undo ? "\033]104;" : "\033]4;");
	output_number(out, index);
	for (int shift = 16; shift >= 0 && !undo; shift -= 8) {
		output_text(out, shift == 16 ? ";rgb:" : "/");
		add_hex(out, changes.colours[index] >> shift, 2);
	}
	output_text(out, ST);
}

static void add_glyph(struct output *out, int index)
{
	output_reserve(out);
	output_text(out, "\033]6400;");
	output_number(out, index / 10);
	output_number(out, index % 10);
	output_byte(out, ';');
	for (int y = 0; y < SYS_VIDEOTEXT_GLYPH_HEIGHT; y++)
		add_hex(out, changes.glyphs[index - SYS_VIDEOTEXT_USER_GLYPHS][y], 3);
	output_text(out, ST);
}

static void add_screen(struct output *out)
{
	output_reserve(out);
	output_text(out, TAKE_SCREEN);
	if (changes.flags & SYS_VIDEOTEXT_USE_MOUSE)
		output_text(out, CSI "?1003;1006h");
	if (changes.flags & SYS_VIDEOTEXT_USE_REMOTE)
		output_text(out, CSI "?6400h");
}

const uint16_t *terminal_glyph(int index)
{
	index -= SYS_VIDEOTEXT_USER_GLYPHS;
	return changes.has_glyph[index] ? changes.glyphs[index] : NULL;
}

void terminal_measure(void)
{
	struct winsize window;

	if (!terminal.was_resized)
		return;
	terminal.was_resized = false;
	terminal.is_stale = true;
	terminal.kernel_knows_size =
		ioctl(terminal.fd, TIOCGWINSZ, &window) == 0 && window.ws_col && window.ws_row;
	if (terminal.kernel_knows_size)
		terminal.size = (struct size){ window.ws_col, window.ws_row };
}

static bool is_foreign(void)
{
	return terminal.has_answered && !(terminal.features & SYS_VIDEOTEXT_HAS_GLYPHS);
}

static bool is_in_background(void)
{
	pid_t foreground = tcgetpgrp(terminal.fd);

	return foreground > 0 && foreground != getpgrp();
}

/* In the background, any change to the terminal stops the program. This one changes nothing. */
static void await_foreground(void)
{
	while (tcflow(terminal.fd, TCOON) < 0 && errno == EINTR)
		continue;
}

/* Ctrl+C and Ctrl+Z still make signals, and printf() still ends its lines. */
static int make_raw(void)
{
	await_foreground();
	if (tcgetattr(terminal.fd, &changes.cooked) < 0)
		return -errno;

	struct termios raw = changes.cooked;

	raw.c_lflag = (raw.c_lflag & ~(ICANON | ECHO | IEXTEN)) | NOFLSH;
	raw.c_iflag &= ~(ICRNL | INLCR | IGNCR | ISTRIP);
	/* A serial line may need its flow control. */
	if (terminal.is_open && !(raw.c_iflag & IXOFF))
		raw.c_iflag &= ~IXON;
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	changes.raw = raw;
	changes.is_raw = true;
	return tcsetattr(terminal.fd, TCSANOW, &raw) < 0 ? -errno : 0;
}

/* If a script that ran us has stopped first, the shell may have set the terminal its own way. */
static void make_cooked(void)
{
	struct termios now;

	if (changes.is_raw && tcgetattr(terminal.fd, &now) == 0 &&
	    (!is_in_background() ||
	     (now.c_lflag == changes.raw.c_lflag && now.c_iflag == changes.raw.c_iflag)))
		tcsetattr(terminal.fd, TCSANOW, &changes.cooked);
	changes.is_raw = false;
}

/* Whether answers can be read without taking what was typed for someone else. */
static bool can_listen(void)
{
	int typed = 0;

	if (terminal.fd < 0 || terminal.is_silent || is_in_background())
		return false;
	return changes.is_raw ||
	       (make_raw() == 0 && ioctl(terminal.fd, FIONREAD, &typed) == 0 && !typed);
}

/* Answers and key releases that are on their way would otherwise be typed at the shell. */
static void swallow_answers(void)
{
	struct pollfd from = { terminal.fd, POLLIN, 0 };
	int64_t until = now_ms() + PATIENCE_MS;
	size_t matched = 0;
	char byte;

	while ((terminal.questions > 0 || terminal.awaits_frame) && now_ms() < until) {
		if (poll(&from, 1, (int)MAX(until - now_ms(), 0)) <= 0)
			continue;
		if (read(terminal.fd, &byte, 1) != 1)
			break;
		if (matched < strlen(CSI "?")) {
			matched = byte == (CSI "?")[matched] ? matched + 1 : byte == '\033';
		} else if (byte >= '@') {
			terminal.questions -= byte == 'c';
			terminal.awaits_frame &= byte != 'n' || terminal.questions > 0;
			matched = 0;
		}
	}
}

static void undo(void)
{
	struct output out;

	if (changes.is_undone || changes.owner != getpid())
		return;
	changes.is_undone = true;
	output_start(&out, PATIENCE_MS);
	if (terminal.is_open)
		output_text(&out, CANCEL GIVE_SCREEN);
	if (changes.has_mode)
		add_mode(&out, changes.mode_before);
	for (int index = 0; index < COLOURS; index++)
		if (changes.colours[index])
			add_colour(&out, index, true);
	if ((changes.is_raw || changes.has_mode) && can_listen()) {
		output_text(&out, terminal.awaits_frame ? ASK_LAST ASK_FOR_FRAME : ASK_LAST);
		terminal.questions++;
		if (output_flush(&out) == 0)
			swallow_answers();
	}
	output_flush(&out);
	terminal.questions = terminal.awaits_frame = 0;
	make_cooked();
}

static void redo(bool raw)
{
	struct output out;

	if (raw)
		make_raw();
	else if (changes.has_mode)
		await_foreground();
	terminal.resumptions++;
	changes.is_undone = false;
	output_start(&out, PATIENCE_MS);
	if (changes.has_mode)
		add_mode(&out, changes.mode);
	for (int index = 0; index < COLOURS; index++)
		if (changes.colours[index])
			add_colour(&out, index, false);
	for (int index = SYS_VIDEOTEXT_USER_GLYPHS; index < SYS_VIDEOTEXT_GLYPHS; index++)
		if (terminal_glyph(index) && !is_foreign())
			add_glyph(&out, index);
	if (terminal.is_open) {
		add_screen(&out);
		present_again(&out);
	}
	output_flush(&out);
	/* With a mode, the kernel has the shell's size until the terminal has read all this. */
	terminal.was_resized |= !changes.has_mode;
	terminal.was_stopped = terminal.is_stale = true;
}

/* Lets the signal do what it would have done. Only Ctrl+Z comes back from that. */
static void on_signal(int number, siginfo_t *info, void *context)
{
	struct sigaction ours, plain = { .sa_handler = SIG_DFL };
	bool was_raw = changes.is_raw, was_undone = changes.is_undone;
	int error = errno;
	sigset_t blocked = ((ucontext_t *)context)->uc_sigmask;

	(void)info;
	undo();
	sigaction(number, &plain, &ours);
	sigdelset(&blocked, number);
	sigprocmask(SIG_SETMASK, &blocked, NULL);
	raise(number);
	sigaction(number, &ours, NULL);
	if (!was_undone && changes.owner == getpid())
		redo(was_raw);
	errno = error;
}

static void on_resize(int number, siginfo_t *info, void *context)
{
	terminal.was_resized = true;
	if (earlier_resize.sa_handler == SIG_DFL || earlier_resize.sa_handler == SIG_IGN)
		return;
	if (earlier_resize.sa_flags & SA_SIGINFO)
		earlier_resize.sa_sigaction(number, info, context);
	else
		earlier_resize.sa_handler(number);
}

/* A signal that the program handles or ignores is left to it. */
static void catch_signals(void)
{
	static const int numbers[] = { SIGHUP,	SIGINT,	 SIGQUIT, SIGILL,  SIGTRAP,
				       SIGABRT, SIGBUS,	 SIGFPE,  SIGSEGV, SIGPIPE,
				       SIGALRM, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM,
				       SIGXCPU, SIGXFSZ, SIGSYS,  SIGPROF, SIGTSTP };
	static char spare_stack[64 * 1024]; /* For when the program has overflowed its own. */
	struct sigaction ours = { .sa_sigaction = on_signal,
				  .sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK };
	struct sigaction theirs;
	stack_t stack;

	if (sigaltstack(NULL, &stack) == 0 && stack.ss_flags & SS_DISABLE)
		sigaltstack(&(stack_t){ .ss_sp = spare_stack, .ss_size = sizeof(spare_stack) },
			    NULL);
	sigfillset(&ours.sa_mask);
	for (size_t i = 0; i < ARRAY_LEN(numbers); i++)
		if (sigaction(numbers[i], NULL, &theirs) == 0 && theirs.sa_handler == SIG_DFL)
			sigaction(numbers[i], &ours, NULL);
}

/* Opens the terminal anew, so that it can be read, and need not block, whatever stdin is. */
static void attach(void)
{
	const int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
	char name[64] = "/dev/tty";

	if (terminal.fd >= 0 || !isatty(STDOUT_FILENO))
		return;
	if (tcgetpgrp(STDOUT_FILENO) > 0 || ttyname_r(STDOUT_FILENO, name, sizeof(name)) == 0)
		terminal.fd = open(name, flags);
	if (terminal.fd < 0)
		terminal.fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	changes.owner = getpid();
	terminal.size = (struct size){ 80, 24 };
	terminal.was_resized = true;
	catch_signals();
	atexit(sys_videotext_close);
}

static void begin(struct output *out)
{
	fflush(stdout);
	attach();
	output_start(out, -1);
}

/* Sends `out`, and then questions if their answers can be had. Silence is waited out only once. */
static int ask(struct output *out, const char *questions)
{
	bool listens = can_listen();

	terminal_measure();
	if (listens) {
		if (!terminal.has_answered)
			output_text(out, ASK_NAME);
		output_text(out, questions);
		output_text(out, ASK_LAST);
		terminal.questions++;
	}

	int result = output_flush(out);
	int64_t until = now_ms() + PATIENCE_MS;

	while (listens && result == 0 && terminal.questions > 0 && !terminal.is_silent) {
		if (input_read((int)MAX(until - now_ms(), 0)) == -EIO)
			result = -EIO;
		terminal.is_silent = terminal.questions > 0 && now_ms() >= until;
	}
	if (!terminal.is_open)
		make_cooked();
	return result;
}

/* A terminal that cannot be asked is taken to be tvcon. */
static int begin_on_tvcon(struct output *out)
{
	begin(out);

	int result = terminal.has_answered ? 0 : ask(out, "");

	return result == 0 && is_foreign() ? -ENOTSUP : result;
}

static unsigned present_mode(void)
{
	for (unsigned mode = MODE_TERMINAL; mode < ARRAY_LEN(mode_sizes); mode++)
		if (memcmp(&mode_sizes[mode], &terminal.size, sizeof(terminal.size)) == 0)
			return mode;
	return SYS_VIDEOTEXT_MODE_USER;
}

int sys_videotext_set_mode(enum sys_videotext_mode mode)
{
	struct output out;

	if ((unsigned)mode >= ARRAY_LEN(mode_sizes))
		return -EINVAL;

	int result = begin_on_tvcon(&out);

	if (result == 0 && !changes.has_mode) {
		terminal.was_resized |= !terminal.is_open;
		result = ask(&out, ASK_SIZE);
		changes.mode_before = present_mode();
	}
	if (result < 0)
		return result;
	changes.mode = mode;
	changes.has_mode = true;
	add_mode(&out, mode);
	result = ask(&out, ASK_SIZE);
	if (terminal.is_open)
		grid_fit();
	return result;
}

int sys_videotext_define_glyph(int index, const uint16_t bitmap[SYS_VIDEOTEXT_GLYPH_HEIGHT])
{
	struct output out;

	if (index < SYS_VIDEOTEXT_USER_GLYPHS || index >= SYS_VIDEOTEXT_GLYPHS || !bitmap)
		return -EINVAL;
	for (int y = 0; y < SYS_VIDEOTEXT_GLYPH_HEIGHT; y++)
		changes.glyphs[index - SYS_VIDEOTEXT_USER_GLYPHS][y] =
			bitmap[y] & ((1 << SYS_VIDEOTEXT_GLYPH_WIDTH) - 1);
	changes.has_glyph[index - SYS_VIDEOTEXT_USER_GLYPHS] = true;

	int result = begin_on_tvcon(&out);

	terminal.is_stale |= result < 0; /* Cells show a likeness of it. */
	if (result < 0)
		return result;
	add_glyph(&out, index);
	return output_flush(&out);
}

int sys_videotext_set_colour(int index, uint32_t rgb)
{
	struct output out;

	if (index < 0 || index >= COLOURS || rgb > RGB_MAX)
		return -EINVAL;
	begin(&out);
	changes.colours[index] = COLOUR_IS_SET | rgb;
	add_colour(&out, index, false);
	return output_flush(&out);
}

int sys_videotext_get_colour(int index)
{
	struct output out;
	char question[32];

	if (index < 0 || index >= COLOURS)
		return -EINVAL;
	if (changes.colours[index])
		return (int)(changes.colours[index] & RGB_MAX);
	begin(&out);
	snprintf(question, sizeof(question), "\033]4;%d;?" ST, index);
	terminal.colour = terminal.fd < 0 ? -ENOTTY : -ENODATA;

	int result = ask(&out, question);

	return result < 0 ? result : terminal.colour;
}

int sys_videotext_open(unsigned flags)
{
	struct sigaction resize = { .sa_sigaction = on_resize,
				    .sa_flags = SA_SIGINFO | SA_RESTART };
	const char *type = getenv("TERM");
	struct output out;

	if (flags & ~(SYS_VIDEOTEXT_USE_MOUSE | SYS_VIDEOTEXT_USE_REMOTE))
		return -EINVAL;
	if (terminal.is_open)
		return -EALREADY;
	begin(&out);
	if (terminal.fd < 0 || (type && strcmp(type, "dumb") == 0))
		return -ENOTTY;
	changes.owner = getpid();
	changes.flags = flags;
	sigaction(SIGWINCH, &resize, &earlier_resize);
	terminal.is_open = true;
	terminal.was_resized = true;

	int result = make_raw();

	if (result == 0) {
		add_screen(&out);
		result = ask(&out, ASK_FEATURES ASK_SIZE);
	}
	grid_fit();
	sys_videotext_clear(7, 0);
	if (result < 0)
		sys_videotext_close();
	return result;
}

void sys_videotext_close(void)
{
	struct sigaction resize;
	sigset_t all, before;

	fflush(stdout);
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	undo();
	if (terminal.is_open && sigaction(SIGWINCH, NULL, &resize) == 0 &&
	    resize.sa_sigaction == on_resize)
		sigaction(SIGWINCH, &earlier_resize, NULL);
	terminal.is_open = changes.has_mode = false;
	changes.is_undone = false;
	memset(changes.colours, 0, sizeof(changes.colours));
	input_forget();
	sigprocmask(SIG_SETMASK, &before, NULL);
}

unsigned sys_videotext_features(void)
{
	return terminal.is_open ? terminal.features : 0;
}

int sys_videotext_fd(void)
{
	return terminal.is_open ? terminal.fd : -EBADF;
}

const char *sys_videotext_strerror(int result)
{
	switch (result) {
	case -ENOTTY:
		return "Standard output is not a terminal with a screen";
	case -ENOTSUP:
		return "The terminal is not tvcon, so it has no modes or user glyphs";
	case -ENODATA:
		return "The terminal did not answer";
	case -EIO:
		return "The terminal has hung up";
	case -EBADF:
		return "The screen is not open: call sys_videotext_open() first";
	case -EALREADY:
		return "The screen is open already";
	default:
		return strerror(result < 0 ? (int)-(unsigned)result : 0);
	}
}
