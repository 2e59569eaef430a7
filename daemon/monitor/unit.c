#include "daemon/monitor/unit.h"

#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"

#define BLANKS " \t"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { FILE_MAX = 1 << 20, DROP_INS_MAX = 256, PATH_SIZE = 512 };

/* Of two files with one name, that in the earlier folder counts. */
static const char *const folders[] = {
	"/etc/systemd/system.control", "/run/systemd/system.control",
	"/run/systemd/transient",      "/run/systemd/generator.early",
	"/etc/systemd/system",	       "/etc/systemd/system.attached",
	"/run/systemd/system",	       "/run/systemd/system.attached",
	"/run/systemd/generator",      "/usr/local/lib/systemd/system",
	"/lib/systemd/system",	       "/usr/lib/systemd/system",
	"/run/systemd/generator.late",
};

struct drop_in {
	char *path;
	bool by_alias;
};

struct reader {
	const struct unit *unit;
	unit_line_fn *each;
	void *user;
	struct error *error;
	int result; /* The first failure. */
	struct drop_in drop_ins[DROP_INS_MAX];
	size_t count;
};

static void fail(struct reader *reader, const char *path, const char *what)
{
	if (reader->result == 0)
		reader->result = error_set(reader->error, -EINVAL, "%s %s", path, what);
}

/* Not text_trim(): to systemd a no-break space is a letter. */
static char *trim(char *text)
{
	size_t length = strlen(text);

	while (length > 0 && strchr(BLANKS, text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, BLANKS);
}

static void take_line(struct reader *reader, struct unit_line *line, struct buffer *section,
		      char *text)
{
	char *equals = strchr(text = trim(text), '=');

	if (*text == '[') {
		if (text[strlen(text) - 1] != ']')
			fail(reader, line->path, "has a bad section heading");
		buffer_truncate(section, 0);
		buffer_add(section, text + 1, strcspn(text + 1, "]"));
		if (strchr(text, ']') != strrchr(text, ']'))
			fail(reader, line->path, "has a bad section heading");
	} else if (equals) {
		*equals = '\0';
		line->section = buffer_text(section);
		line->key = trim(text);
		line->value = trim(equals + 1);
		reader->each(reader->user, line);
	}
}

static bool is_continued(const struct buffer *line)
{
	size_t backslashes = 0;

	while (backslashes < line->size && line->data[line->size - 1 - backslashes] == '\\')
		backslashes++;
	return backslashes % 2;
}

static void read_file(struct reader *reader, const char *path, bool by_alias)
{
	struct buffer bytes = { 0 }, joined = { 0 }, section = { 0 };
	struct unit_line line = { .path = path, .by_alias = by_alias };
	struct stat node;

	/* A link to /dev/null masks a file, and anything else but a file could block us. */
	if (stat(path, &node) < 0 || !(S_ISREG(node.st_mode) || S_ISCHR(node.st_mode)) ||
	    (S_ISREG(node.st_mode) && file_read(path, FILE_MAX, &bytes, NULL) < 0))
		fail(reader, path, "cannot be read");
	if (strlen(buffer_text(&bytes)) != bytes.size)
		fail(reader, path, "is not plain text");
	if (strncmp(buffer_text(&bytes), BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		buffer_consume(&bytes, strlen(BYTE_ORDER_MARK));
	for (const char *at = buffer_text(&bytes); *at;) {
		size_t length = strcspn(at, "\r\n");
		/* A comment is skipped even in the middle of a continued line. */
		bool is_comment = strspn(at + strspn(at, BLANKS), "#;");

		if (!is_comment)
			buffer_add(&joined, at, length);
		at += length;
		at += *at && at[1] != *at && strspn(at, "\r\n") > 1 ? 2 : *at != '\0';

		bool goes_on = is_comment || is_continued(&joined);

		if (joined.data && is_continued(&joined))
			joined.data[joined.size - 1] = ' ';
		if (joined.size && (!goes_on || !*at)) {
			take_line(reader, &line, &section, joined.data);
			buffer_truncate(&joined, 0);
		}
	}
	if (joined.failed || section.failed)
		fail(reader, path, "cannot be read");
	buffer_free(&bytes);
	buffer_free(&joined);
	buffer_free(&section);
}

static const char *name_in(const char *path)
{
	return strrchr(path, '/') + 1;
}

/* With "" for the instance, the template's. */
static bool find_file(const struct unit *unit, const char *instance, char path[PATH_SIZE])
{
	for (size_t i = 0; i < ARRAY_LEN(folders); i++) {
		snprintf(path, PATH_SIZE, "%s%s/%s@%s.service", unit->root, folders[i],
			 unit->prefix, instance);
		if (lstat(path, &(struct stat){ 0 }) == 0)
			return true;
	}
	return false;
}

static void read_main_file(struct reader *reader)
{
	const struct unit *unit = reader->unit;
	char path[PATH_SIZE], target[PATH_MAX];
	struct stat node;

	if (!find_file(unit, unit->instance, path) && !find_file(unit, "", path)) {
		fail(reader, name_in(path), "is not installed");
		return;
	}
	if (stat(path, &node) == 0 && node.st_size == 0)
		fail(reader, path, "masks the service");
	/* That one's drop-ins would count as well. */
	if (realpath(path, target) &&
	    strncmp(name_in(target), name_in(path), strlen(unit->prefix) + strlen("@")) != 0)
		fail(reader, path, "is a link to another service");
	read_file(reader, path, false);
}

static void add_drop_in(struct reader *reader, const char *folder, const char *name, bool by_alias)
{
	const char *suffix = strrchr(name, '.');
	struct drop_in *next = &reader->drop_ins[reader->count];

	if (*name == '.' || !suffix || strcmp(suffix, ".conf") != 0)
		return;
	for (const struct drop_in *each = reader->drop_ins; each < next; each++)
		if (strcmp(name_in(each->path), name) == 0 && !each->by_alias)
			return;
	if (reader->count == DROP_INS_MAX || asprintf(&next->path, "%s/%s", folder, name) < 0) {
		fail(reader, folder, "has too many files");
		return;
	}
	next->by_alias = by_alias;
	reader->count++;
}

/* With no prefix, the drop-ins of every service. */
static void list_folder(struct reader *reader, const char *folder, const char *prefix,
			const char *instance)
{
	char path[PATH_SIZE];

	if (prefix)
		snprintf(path, sizeof(path), "%s%s/%s@%s.service.d", reader->unit->root, folder,
			 prefix, instance);
	else
		snprintf(path, sizeof(path), "%s%s/service.d", reader->unit->root, folder);

	DIR *files = opendir(path);

	if (!files) {
		if (errno != ENOENT && errno != ENOTDIR)
			fail(reader, path, "cannot be read");
		return;
	}
	for (const struct dirent *entry; (entry = readdir(files));)
		add_drop_in(reader, path, entry->d_name, prefix == reader->unit->alias);
	closedir(files);
}

static int compare_names(const void *one, const void *other)
{
	return strcmp(name_in(((const struct drop_in *)one)->path),
		      name_in(((const struct drop_in *)other)->path));
}

int unit_read(const struct unit *unit, unit_line_fn *each, void *user, struct error *error)
{
	struct reader reader = { .unit = unit, .each = each, .user = user, .error = error };
	const char *const prefixes[] = { unit->prefix, unit->alias, NULL };

	read_main_file(&reader);
	for (size_t i = 0; i < ARRAY_LEN(prefixes); i++) {
		for (size_t j = 0; j < ARRAY_LEN(folders); j++) {
			list_folder(&reader, folders[j], prefixes[i], unit->instance);
			if (prefixes[i])
				list_folder(&reader, folders[j], prefixes[i], "");
		}
	}
	qsort(reader.drop_ins, reader.count, sizeof(*reader.drop_ins), compare_names);
	for (size_t i = 0; i < reader.count; i++) {
		read_file(&reader, reader.drop_ins[i].path, reader.drop_ins[i].by_alias);
		free(reader.drop_ins[i].path);
	}
	return reader.result;
}

/* Adds the word at `at`, and returns where it ends, or NULL. */
static const char *add_word(const struct unit *unit, const char *at, struct buffer *out)
{
	char quote = 0;

	for (; *at && (quote || !strchr(BLANKS, *at)); at++) {
		if (*at == '\\' && strspn(at + 1, "\\\"'")) {
			buffer_add_byte(out, (uint8_t)at[1]);
			at++;
		} else if (*at == '%' && strspn(at + 1, "iI")) {
			buffer_add_text(out, unit->instance);
			at++;
		} else if (*at == '%' ||
			   /* systemd warns of a \u that is no escape, and keeps it. */
			   (*at == '\\' && (at[1] != 'u' || isxdigit((unsigned char)at[2])))) {
			return NULL;
		} else if (quote ? *at == quote : *at == '"' || *at == '\'') {
			quote = (char)(quote ? 0 : *at);
		} else {
			buffer_add_byte(out, (uint8_t)*at);
		}
	}
	buffer_add_byte(out, '\0');
	return quote ? NULL : at;
}

bool unit_split(const struct unit *unit, const char *value, struct unit_words *out)
{
	struct buffer text = { 0 };
	size_t count = 0;

	while (value && *(value += strspn(value, BLANKS)) && count < UNIT_WORDS_MAX &&
	       text.size < sizeof(out->text)) {
		out->words[count++] = out->text + text.size;
		value = add_word(unit, value, &text);
	}

	bool whole = value && !*value && !text.failed && text.size <= sizeof(out->text);

	out->words[whole ? count : 0] = NULL;
	if (whole)
		memcpy(out->text, buffer_text(&text), text.size);
	buffer_free(&text);
	return whole;
}
