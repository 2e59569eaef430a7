#include "client/page/sources.h"

#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "client/connection.h"
#include "daemon/common/protocol_page.h"

enum { FIRST = 100, LAST = 899, HUNDRED = 100, MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

static int ask(const struct client *client, const char *verb, const char *word,
	       struct buffer *answer)
{
	return connection_call(client, (const char *[]){ PAGE_SOURCES, verb, word, NULL }, -1,
			       answer);
}

int sources_tell(const struct client *client, const char *verb, const char *word)
{
	return ask(client, verb, word, NULL);
}

struct age age_since(time_t then)
{
	double seconds = CLAMP((double)time(NULL) - (double)then, 0, 9999.0 * DAY);
	int unit = seconds >= 2 * DAY ? DAY : seconds >= 2 * HOUR ? HOUR : MINUTE;
	struct age age;

	snprintf(age.text, sizeof(age.text), "%d %s", (int)(seconds / unit),
		 unit == DAY	? "days"
		 : unit == HOUR ? "hours"
				: "min");
	return age;
}

/* From a line as PAGE_SOURCES_LIST gives it. */
static void print_source(char *line)
{
	enum { UID, FIRST_PAGE, LAST_PAGE, SHOWN, COUNT, UPDATED, FAILED, ADDED, FIELDS };
	long long fields[FIELDS];
	char pages[24] = "none", user[24];

	for (int i = 0; i < FIELDS; i++)
		fields[i] = strtoll(line, &line, i == FIRST_PAGE || i == LAST_PAGE ? 16 : 10);

	const struct passwd *account = getpwuid((uid_t)fields[UID]);

	if (fields[SHOWN] > 0)
		snprintf(pages, sizeof(pages),
			 fields[FIRST_PAGE] == fields[LAST_PAGE] ? "%03X" : "%03X-%03X",
			 (unsigned)fields[FIRST_PAGE], (unsigned)fields[LAST_PAGE]);
	snprintf(user, sizeof(user), "%lld", fields[UID]);
	printf("%-7s %5lld  %-11s %-8s %s", pages, fields[SHOWN], account ? account->pw_name : user,
	       age_since((time_t)fields[UPDATED]).text, line + (*line == ' '));
	if (!fields[ADDED])
		printf(" (whole load)");
	if (fields[SHOWN] < fields[COUNT])
		printf(" (%lld hidden)", fields[COUNT] - fields[SHOWN]);
	printf("%s\n", fields[FAILED] ? " (refresh failed)" : "");
}

int sources_list(const struct client *client)
{
	struct buffer answer = { 0 };
	struct text_lines lines = { .text = &answer };
	int status = ask(client, PAGE_SOURCES_LIST, "", &answer);

	if (status == EXIT_SUCCESS)
		puts(answer.size ? "PAGES   COUNT  USER        AGE      NAME"
				 : "There are only the built-in pages.");
	for (char *line; status == EXIT_SUCCESS && (line = text_next_line(&lines));)
		print_source(line);
	buffer_free(&answer);
	return status;
}

/* FNV-1a. */
struct source_key source_key_of(const char *name, unsigned number)
{
	uint32_t hash = 2166136261U ^ number;
	struct source_key key;

	for (; *name; name++)
		hash = (hash ^ (uint8_t)*name) * 16777619U;
	snprintf(key.text, sizeof(key.text), "%u", (unsigned)hash);
	return key;
}

int page_map_read(struct page_map *map, const struct client *client, struct source_key key)
{
	struct buffer answer = { 0 };
	int status = ask(client, PAGE_SOURCES_MAP, key.text, &answer);

	for (size_t i = 0; i < MIN(answer.size, sizeof(map->at)); i++)
		if (map->at[i] != PAGE_MAP_TAKEN)
			map->at[i] = answer.data[i];
	buffer_free(&answer);
	return status;
}

bool page_map_has_own(const struct page_map *map)
{
	return memchr(map->at, PAGE_MAP_OWN, sizeof(map->at));
}

void page_map_take(struct page_map *map, unsigned number)
{
	if (page_number_is_valid(number))
		map->at[number - PAGE_FIRST] = PAGE_MAP_TAKEN;
}

static char state_of(const struct page_map *map, int page)
{
	return map->at[page_number_from_decimal((unsigned)page) - PAGE_FIRST];
}

static int room_at(const struct page_map *map, int first)
{
	int page = first;

	while (page <= LAST && state_of(map, page) != PAGE_MAP_TAKEN)
		page++;
	return page - first;
}

/* Several start at a round hundred, which leaves them room to grow. */
static int find_room(const struct page_map *map, int count)
{
	int own = FIRST;

	while (own <= LAST && state_of(map, own) != PAGE_MAP_OWN)
		own++;
	if (room_at(map, own) >= count)
		return own;
	for (int page = FIRST; count > 1 && page <= LAST; page += HUNDRED)
		if (room_at(map, page) >= count)
			return page;
	for (int page = FIRST; page <= LAST; page++)
		if (room_at(map, page) >= MIN(count, LAST + 1 - page))
			return page;
	return 0;
}

unsigned page_map_place(struct page_map *map, int count)
{
	int first = find_room(map, count);

	for (int page = first; first && page < first + count && page <= LAST; page++)
		page_map_take(map, page_number_from_decimal((unsigned)page));
	return page_number_from_decimal((unsigned)first);
}
