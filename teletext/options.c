#include "teletext/options.h"

#include <string.h>

#include "parser/teletext/region.h"

void options_init(struct service_options *options)
{
	*options = (struct service_options){ .region = OPTION_UNSTATED, .level = OPTION_UNSTATED };
	memset(options->header, ' ', sizeof(options->header));
}

void options_init_page(struct page *page)
{
	page_init(page, PAGE_NONE);
	page->flags = PAGE_OPTIONS;
}

bool options_have_header(const struct service_options *options)
{
	for (int x = PAGE_ADDRESS_COLS; x < PAGE_COLS; x++)
		if (options->header[x] != ' ' || options->header_characters[x])
			return true;
	return false;
}

void options_to_page(const struct service_options *options, struct page *page)
{
	options_init_page(page);
	memcpy(page->codes[0], options->header, sizeof(options->header));
	memcpy(page->characters[0], options->header_characters, sizeof(options->header_characters));
	page->links[LINK_INDEX] = options->first;
	page->sets = (struct page_sets){ options->region, options->level };
	page->seconds = options->cycle_seconds;
	if (*options->cycle)
		memcpy(page->codes + 1, options->cycle, strlen(options->cycle) + 1);
}

void options_merge(struct service_options *options, const struct page *page)
{
	unsigned region = page->sets.first;

	if (!page_row_is_blank(page, 0, PAGE_ADDRESS_COLS)) {
		memcpy(options->header, page->codes[0], sizeof(options->header));
		memcpy(options->header_characters, page->characters[0],
		       sizeof(options->header_characters));
	}
	if (page->links[LINK_INDEX].number)
		options->first = page->links[LINK_INDEX];
	if ((region & ~REGION_GUESSED) <= REGION_LAST)
		options->region = (uint8_t)region_prefer(region, options->region);
	if (page->sets.second <= LEVEL_2_5)
		options->level = page->sets.second;
	if (!page_row_is_blank(page, 1, 0)) {
		memcpy(options->cycle, page->codes + 1, sizeof(options->cycle) - 1);
		options->cycle_seconds = page->seconds;
	}
}

unsigned region_prefer(unsigned region, unsigned other)
{
	return region == OPTION_UNSTATED || (region & REGION_GUESSED && other <= REGION_LAST)
		       ? other
		       : region;
}
