/*
 * What Debian's libraries take from glibc and musl lacks, so that a build with musl can run beside
 * them. Nearly all are the fortified forms of plain functions, here without their checks.
 */
#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Most of the names are reserved, so C knows each by another. */
#define EXPORT(type, name, ...)                       \
	type glibc##name(__VA_ARGS__) __asm__(#name); \
	type glibc##name(__VA_ARGS__)

/* A body that passes the arguments after `format` on, as `list`. */
#define WITH_LIST(call)                 \
	{                               \
		va_list list;           \
                                        \
		va_start(list, format); \
		int result = call;      \
		va_end(list);           \
		return result;          \
	}
#define RETURNS(call)        \
	{                    \
		return call; \
	}

#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

/* NOLINTBEGIN: these are their callers' calls, and as safe as those. */
/* clang-format off */
EXPORT(int, __printf_chk, int flag, const char *format, ...) WITH_LIST(vprintf(format, list))
EXPORT(int, __fprintf_chk, FILE *to, int flag, const char *format, ...)
	WITH_LIST(vfprintf(to, format, list))
EXPORT(int, __sprintf_chk, char *to, int flag, size_t room, const char *format, ...)
	WITH_LIST(vsnprintf(to, room < 1 << 30 ? room : 1 << 30, format, list))
EXPORT(int, __snprintf_chk, char *to, size_t size, int flag, size_t room, const char *format, ...)
	WITH_LIST(vsnprintf(to, size, format, list))
EXPORT(int, __asprintf_chk, char **to, int flag, const char *format, ...)
	WITH_LIST(vasprintf(to, format, list))
EXPORT(int, __isoc23_sscanf, const char *text, const char *format, ...)
	WITH_LIST(vsscanf(text, format, list))
EXPORT(int, __isoc23_fscanf, FILE *from, const char *format, ...)
	WITH_LIST(vfscanf(from, format, list))
EXPORT(int, __vfprintf_chk, FILE *to, int flag, const char *format, va_list list)
	RETURNS(vfprintf(to, format, list))
EXPORT(int, __vsnprintf_chk, char *to, size_t size, int flag, size_t room, const char *format,
       va_list list) RETURNS(vsnprintf(to, size, format, list))
EXPORT(int, __vasprintf_chk, char **to, int flag, const char *format, va_list list)
	RETURNS(vasprintf(to, format, list))

EXPORT(long, arc4random_buf, void *to, size_t size) RETURNS(syscall(SYS_getrandom, to, size, 0))
EXPORT(void *, __memcpy_chk, void *to, const void *from, size_t size) RETURNS(memcpy(to, from, size))
EXPORT(void *, __memset_chk, void *to, int byte, size_t size) RETURNS(memset(to, byte, size))
EXPORT(char *, __strcpy_chk, char *to, const char *from) RETURNS(strcpy(to, from))
EXPORT(char *, __strcat_chk, char *to, const char *from) RETURNS(strcat(to, from))
EXPORT(char *, __strncpy_chk, char *to, const char *from, size_t size)
	RETURNS(strncpy(to, from, size))
EXPORT(char *, __realpath_chk, const char *path, char *to) RETURNS(realpath(path, to))
EXPORT(void, __longjmp_chk, jmp_buf place, int value) { longjmp(place, value); }

EXPORT(long, __isoc23_strtol, const char *text, char **end, int base)
	RETURNS(strtol(text, end, base))
EXPORT(long long, __isoc23_strtoll, const char *text, char **end, int base)
	RETURNS(strtoll(text, end, base))
EXPORT(unsigned long, __isoc23_strtoul, const char *text, char **end, int base)
	RETURNS(strtoul(text, end, base))
EXPORT(unsigned long long, __isoc23_strtoull, const char *text, char **end, int base)
	RETURNS(strtoull(text, end, base))

EXPORT(int, __register_atfork, void *before, void *parent, void *child) RETURNS(0)
EXPORT(int, fcntl64, int fd, int command, long argument) RETURNS(fcntl(fd, command, argument))
EXPORT(int, __open64_2, const char *path, int flags) RETURNS(open(path, flags))
EXPORT(int, __openat64_2, int at, const char *path, int flags) RETURNS(openat(at, path, flags))
EXPORT(int, pidfd_send_signal, int fd, int signal, void *about, unsigned flags)
	RETURNS(syscall(SYS_pidfd_send_signal, fd, signal, about, flags))
EXPORT(int, statx, int at, const char *path, int flags, unsigned mask, void *status)
	RETURNS(syscall(SYS_statx, at, path, flags, mask, status))
	/* clang-format on */
	/* NOLINTEND */
