#include "client/enable/edit.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

#define ADDED "# Added by tvcon enable:"
#define CHANGED "# Before tvcon enable: "

enum { FILE_MAX = 1 << 20 };

static int check_text(const struct edit *edit, struct error *error)
{
	const char *text = buffer_text(&edit->before);
	int line = 1;

	for (size_t at = 0; at < edit->before.size; line += text[at++] == '\n') {
		bool is_space = text[at] == '\t' || text[at] == '\n' ||
				(text[at] == '\r' && text[at + 1] == '\n');

		if ((unsigned char)text[at] < ' ' && !is_space)
			return error_set(
				error, -EINVAL,
				"%s: line %d has the control character %d: save the file as "
				"plain UTF-8 text, with Linux or Windows line ends",
				edit->path.data, line, text[at]);
	}
	return 0;
}

struct edit *edit_open(struct edit **edits, struct error *error, const char *format, ...)
{
	char path[PATH_MAX];
	va_list arguments;
	struct stat file = { 0 };

	va_start(arguments, format);
	vsnprintf(path, sizeof(path), format, arguments);
	va_end(arguments);
	for (; *edits; edits = &(*edits)->next)
		if (strcmp(buffer_text(&(*edits)->path), path) == 0)
			return *edits;
	if (stat(path, &file) == 0 && !S_ISREG(file.st_mode))
		return error_set(error, NULL, "%s is not a regular file", path);

	struct edit *edit = *edits = calloc(1, sizeof(*edit));

	if (edit)
		buffer_add_text(&edit->path, path);
	if (!edit || edit->path.failed)
		return error_set(error, NULL, "out of memory");

	int result = file_read(path, FILE_MAX, &edit->before, error);

	edit->mode = file.st_mode & ACCESSPERMS;
	edit->existed = edit->exists = result == 0;
	buffer_add(&edit->after, buffer_text(&edit->before), edit->before.size);
	return (result == 0 || result == -ENOENT) && check_text(edit, error) == 0 ? edit : NULL;
}

bool edit_changes(const struct edit *edit)
{
	return edit->exists != edit->existed ||
	       strcmp(buffer_text(&edit->before), buffer_text(&edit->after)) != 0;
}

void edit_splice(struct edit *edit, size_t at, size_t length, const char *text)
{
	struct buffer spliced = { .failed = edit->after.failed };
	const char *old = buffer_text(&edit->after);

	if (!spliced.failed)
		buffer_printf(&spliced, "%.*s%s%s", (int)at, old, text, old + at + length);
	buffer_free(&edit->after);
	edit->after = spliced;
	edit->exists = true;
}

static int line_length(const char *line)
{
	return (int)strcspn(line, "\r\n");
}

static const char *line_after(const char *line)
{
	line += strcspn(line, "\n");
	return line + (*line == '\n');
}

struct buffer edit_line(const struct edit *edit, size_t at)
{
	const char *text = buffer_text(&edit->after) + at;
	struct buffer line = { 0 };

	buffer_add(&line, text, line_length(text));
	return line;
}

size_t edit_next_line(const struct edit *edit, size_t at)
{
	const char *text = buffer_text(&edit->after);

	return at < edit->after.size ? (size_t)(line_after(text + at) - text) : at;
}

static const char *line_end(const struct edit *edit)
{
	return strchr(buffer_text(&edit->after), '\r') ? "\r\n" : "\n";
}

void edit_add_line(struct edit *edit, const char *line)
{
	const char *end = line_end(edit);
	bool is_open = edit->after.size && edit->after.data[edit->after.size - 1] != '\n';

	buffer_printf(&edit->after, "%s" ADDED "%s%s%s", is_open ? end : "", end, line, end);
	edit->exists = true;
}

void edit_change_line(struct edit *edit, size_t at, const char *line)
{
	const char *old = buffer_text(&edit->after) + at;
	struct buffer both = { 0 };

	buffer_printf(&both, CHANGED "%.*s%s%s", line_length(old), old, line_end(edit), line);
	edit->after.failed |= both.failed;
	edit_splice(edit, at, line_length(old), buffer_text(&both));
	buffer_free(&both);
}

static bool has_only_comments(const char *text)
{
	for (; *text; text = line_after(text))
		if (!strchr("#\r\n", text[strspn(text, " \t")]))
			return false;
	return true;
}

static void undo_line(struct edit *edit, size_t at, edit_undo_fn *undo)
{
	struct buffer mark = edit_line(edit, at);
	const char *text = buffer_text(&mark);

	edit_splice(edit, at, edit_next_line(edit, at) - at, "");

	struct buffer line = edit_line(edit, at);
	size_t length = line.size, next = edit_next_line(edit, at);

	if (length) {
		undo(&line, starts_with(text, CHANGED) ? text + strlen(CHANGED) : NULL,
		     has_only_comments(buffer_text(&edit->after) + next));
		edit_splice(edit, at, line.size ? length : next - at, buffer_text(&line));
	}
	edit->after.failed |= mark.failed || line.failed;
	buffer_free(&mark);
	buffer_free(&line);
}

void edit_undo_lines(struct edit *edit, edit_undo_fn *undo)
{
	for (size_t at = edit->after.size; at-- > 0 && !edit->after.failed;) {
		const char *text = edit->after.data + at;

		if ((at == 0 || text[-1] == '\n') &&
		    (starts_with(text, ADDED) || starts_with(text, CHANGED)))
			undo_line(edit, at, undo);
	}
}

int edits_keep_copies(struct edit **edits, struct error *error)
{
	for (const struct edit *edit = *edits; edit; edit = edit->next) {
		if (edit->is_record || !edit_changes(edit))
			continue;

		struct edit *copy = edit_open(edits, error, "%s" COPY_SUFFIX, edit->path.data);

		if (!copy)
			return -EINVAL;
		copy->is_record = true;
		copy->mode = edit->mode;
		if (!copy->exists)
			edit_splice(copy, 0, 0, buffer_text(&edit->before));
	}
	return 0;
}

static bool is_same_line(const char *one, const char *other)
{
	return *one && *other && line_length(one) == line_length(other) &&
	       strncmp(one, other, line_length(one)) == 0;
}

/* No edit adds more lines than this in one place. */
static bool comes_soon(const char *line, const char *text)
{
	enum { ADDED_MAX = 8 };

	for (int i = 0; i <= ADDED_MAX; i++, text = line_after(text))
		if (is_same_line(line, text))
			return true;
	return false;
}

static void describe_lines(const char *old, const char *new, struct buffer *out)
{
	while (*old || *new) {
		if (is_same_line(old, new)) {
			old = line_after(old);
			new = line_after(new);
		} else if (*old && !comes_soon(old, new)) {
			buffer_printf(out, "  - %.*s\n", line_length(old), old);
			old = line_after(old);
		} else {
			buffer_printf(out, "  + %.*s\n", line_length(new), new);
			new = line_after(new);
		}
	}
}

void edits_describe(const struct edit *edits, struct buffer *out)
{
	for (const struct edit *edit = edits; edit; edit = edit->next) {
		if (edit->is_record || !edit_changes(edit))
			continue;
		buffer_printf(out, "Change %s:\n", edit->path.data);
		describe_lines(buffer_text(&edit->before), buffer_text(&edit->after), out);
	}
}

/* Whether the disk has `text`, or has no such file if that is NULL. */
static bool holds(const struct edit *edit, const struct buffer *text)
{
	struct buffer now = { 0 };
	int result = file_read(edit->path.data, FILE_MAX, &now, NULL);
	bool same = text ? result == 0 && now.size == text->size &&
				    memcmp(buffer_text(&now), buffer_text(text), now.size) == 0
			 : result == -ENOENT;

	buffer_free(&now);
	return same;
}

static const struct buffer *old_text(const struct edit *edit)
{
	return edit->existed ? &edit->before : NULL;
}

int edits_check(const struct edit *edits, struct error *error)
{
	for (const struct edit *edit = edits; edit; edit = edit->next) {
		char folder[PATH_MAX];

		text_copy(folder, sizeof(folder), edit->path.data);
		if (edit->after.failed)
			return error_set(error, -ENOMEM, "out of memory");
		if (!holds(edit, old_text(edit)))
			return error_set(error, -EBUSY, "%s has just been changed: try again",
					 edit->path.data);
		if (edit_changes(edit) && access(dirname(folder), W_OK) < 0 && errno == EROFS)
			return error_set(error, -EROFS,
					 "%s is on a read-only partition: remount that with `sudo "
					 "mount -o remount,rw`, and try again",
					 edit->path.data);
	}
	return 0;
}

/* FAT leaves a renamed file's entry in memory even after the file and its folder are synced. */
static void sync_partition(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd >= 0)
		syncfs(fd);
	file_close(&fd);
}

static int store(const struct edit *edit, const struct buffer *text, struct error *error)
{
	const char *path = edit->path.data;

	if (holds(edit, text))
		return 0;
	if (!text && unlink(path) < 0)
		return error_set(error, -EIO, "cannot remove %s: %s", path, strerror(errno));

	int result = text ? file_replace(path, buffer_text(text), text->size, error) : 0;

	if (result == 0 && text && edit->mode && !edit->existed)
		chmod(path, edit->mode);
	sync_partition(path);
	if (result == 0 && !holds(edit, text))
		return error_set(error, -EIO, "%s does not read back as it was written", path);
	return result;
}

/* A record is there before the change that it undoes, and until after it. */
static int store_all(const struct edit *edits, bool forwards, struct error *error)
{
	enum { NEW_RECORDS, FILES, OLD_RECORDS, TURNS };
	int result = 0;

	for (int turn = 0; turn < TURNS; turn++) {
		for (const struct edit *edit = edits; edit && result == 0; edit = edit->next) {
			const struct buffer *text = !forwards	   ? old_text(edit)
						    : edit->exists ? &edit->after
								   : NULL;

			if (edit_changes(edit) && turn == (!edit->is_record ? FILES
							   : text	    ? NEW_RECORDS
									    : OLD_RECORDS))
				result = store(edit, text, error);
		}
	}
	return result;
}

int edits_write(const struct edit *edits, struct error *error)
{
	return store_all(edits, true, error);
}

int edits_take_back(const struct edit *edits, struct error *error)
{
	return store_all(edits, false, error);
}

void edits_free(struct edit *edits)
{
	for (struct edit *next; edits; edits = next) {
		next = edits->next;
		buffer_free(&edits->path);
		buffer_free(&edits->before);
		buffer_free(&edits->after);
		free(edits);
	}
}
