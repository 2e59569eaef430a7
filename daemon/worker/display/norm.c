#include "daemon/worker/display/norm.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* The first of each line standard is the usual one. */
static const struct standard {
	const char *name, *alias;
	int lines;
	int subcarrier; /* In kHz. SECAM has two, and this is between them. */
} standards[] = {
	{ "pal", "pal-b", LINES_625, 4434 },	 { "ntsc", "ntsc-m", LINES_525, 3580 },
	{ "ntsc-443", NULL, LINES_525, 4434 },	 { "ntsc-j", NULL, LINES_525, 3580 },
	{ "pal-60", NULL, LINES_525, 4434 },	 { "pal-m", NULL, LINES_525, 3576 },
	{ "pal-n", NULL, LINES_625, 3582 },	 { "pal-nc", NULL, LINES_625, 3582 },
	{ "secam", "secam-b", LINES_625, 4328 }, { "mono", "monochrome", LINES_ANY, 0 },
};

static const char *skip_punctuation(const char *text)
{
	return text + strspn(text, "-_ ");
}

static bool same_name(const char *a, const char *b)
{
	for (;; a++, b++) {
		a = skip_punctuation(a);
		b = skip_punctuation(b);
		if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
			return false;
		if (!*a)
			return true;
	}
}

static const struct standard *find_standard(const char *name)
{
	for (const struct standard *each = standards; each < standards + ARRAY_LEN(standards);
	     each++)
		if (same_name(name, each->name) || (each->alias && same_name(name, each->alias)))
			return each;
	return NULL;
}

const struct norm *norms_find(const struct norms *norms, const char *name)
{
	const struct standard *standard = find_standard(name);

	for (int i = 0; i < norms->count; i++)
		if (same_name(norms->each[i].name, standard ? standard->name : name))
			return &norms->each[i];
	return NULL;
}

const struct norm *norms_find_value(const struct norms *norms, uint64_t value)
{
	for (int i = 0; norms->property && i < norms->count; i++)
		if (norms->each[i].value == value)
			return &norms->each[i];
	return NULL;
}

const struct norm *norms_find_lines(const struct norms *norms, int lines)
{
	for (size_t i = 0; i < ARRAY_LEN(standards); i++) {
		const struct norm *norm = norms_find(norms, standards[i].name);

		if (norm && norm->lines == lines)
			return norm;
	}
	return NULL;
}

int norm_lines_of(const drmModeModeInfo *mode)
{
	static const int totals[] = { LINES_525, LINES_625 };

	/* A progressive field has no half line, so two of them are one line short or over. */
	for (size_t i = 0; i < ARRAY_LEN(totals); i++)
		if (mode->vtotal == totals[i] || abs(2 * mode->vtotal - totals[i]) == 1)
			return totals[i];
	return LINES_ANY;
}

static void add_norm(struct norms *norms, const char *name, uint64_t value)
{
	const struct standard *standard = find_standard(name);

	if (norms->count == NORMS_MAX || norms_find(norms, name))
		return;

	struct norm *norm = &norms->each[norms->count++];

	*norm = (struct norm){ .lines = standard ? standard->lines : LINES_ANY, .value = value };
	text_copy(norm->name, sizeof(norm->name), standard ? standard->name : name);
	for (char *letter = norm->name; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
}

/* `TV mode` has no name for PAL-60. The Raspberry Pi's drivers make it of PAL with 525 lines. */
static bool makes_pal_60(const struct norm_sources *sources)
{
	const drmModePropertyRes *older = sources->older_mode;

	for (int i = 0; older && i < older->count_enums; i++)
		if (same_name(older->enums[i].name, "pal-60"))
			return true;
	return strcmp(sources->driver, "drm-rp1-vec") == 0;
}

void norms_gather(struct norms *norms, const struct norm_sources *sources)
{
	const drmModePropertyRes *property =
		sources->tv_mode ? sources->tv_mode : sources->older_mode;

	*norms = (struct norms){ 0 };
	if (!property) {
		for (int i = 0; i < sources->mode_count; i++) {
			int lines = norm_lines_of(&sources->modes[i]);

			if (lines != LINES_ANY)
				add_norm(norms, lines == LINES_625 ? "pal" : "ntsc", 0);
		}
		return;
	}
	norms->property = property->prop_id;
	norms->is_older = !sources->tv_mode;
	for (int i = 0; i < property->count_enums; i++)
		add_norm(norms, property->enums[i].name, property->enums[i].value);

	const struct norm *pal = norms_find(norms, "pal");

	if (pal && makes_pal_60(sources))
		add_norm(norms, "pal-60", pal->value);
}

int norms_check(const struct norms *norms, const char *connector, const char *name,
		struct error *error)
{
	if (same_name(name, "auto") || (norms ? !!norms_find(norms, name) : !!find_standard(name)))
		return 0;

	struct buffer offer = { 0 };
	int count = norms ? norms->count : (int)ARRAY_LEN(standards);

	for (int i = 0; i < count; i++)
		buffer_printf(&offer, ", %s", norms ? norms->each[i].name : standards[i].name);
	if (norms)
		error_format(error, "%s has no norm '%.60s': use one of auto%s", connector, name,
			     buffer_text(&offer));
	else
		error_format(error, "'%.60s' is not a norm: use one of auto%s", name,
			     buffer_text(&offer));
	buffer_free(&offer);
	return -EINVAL;
}

float norm_subcarrier(const struct norm *norm, const drmModeModeInfo *mode)
{
	const struct standard *standard = norm ? find_standard(norm->name) : NULL;
	bool has_625_lines = mode->vdisplay % (576 / 2) == 0 || norm_lines_of(mode) == LINES_625;
	/* A line shows for about five sixths of its time, where a driver does not say. */
	float pixels = mode->htotal ? (float)mode->htotal : 1.2F * (float)mode->hdisplay;

	if (!standard)
		standard = find_standard(has_625_lines ? "pal" : "ntsc");
	return (float)standard->subcarrier / (has_625_lines ? 15.625F : 15.734F) / pixels;
}
