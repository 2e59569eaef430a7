#include "parser/teletext/charset.h"

#include <uchar.h>
#include <utf8proc.h>

#include "parser/teletext/region.h"

enum script { LATIN, SERBIAN_CYRILLIC, RUSSIAN, UKRAINIAN, GREEK, HEBREW, ARABIC };

struct charset {
	enum script script;
	const char16_t *g2;
	const char16_t *national; /* For Latin: the characters at `national_codes`, or NULL. */
};

enum { BLOCK = 0x25A0, HEBREW_ALEF = 0x05D0, HEBREW_LETTERS = 27, LAST_LATIN_REGION = 3 };

/* Table 36. */
static const char national_codes[] = "#$@[\\]^_`{|}~";
static const char16_t ascii[] = u"#$@[\\]^_`{|}~";
static const char16_t czech[] = u"#ůčťžýířéáěúš";
static const char16_t english[] = u"£$@←½→↑#—¼‖¾÷";
static const char16_t estonian[] = u"#õŠÄÖŽÜÕšäöžü";
static const char16_t french[] = u"éïàëêùî#èâôûç";
static const char16_t german[] = u"#$§ÄÖÜ^_°äöüß";
static const char16_t italian[] = u"£$é°ç→↑#ùàòèì";
static const char16_t lettish[] = u"#$ŠėęŽčūšąųžį";
static const char16_t polish[] = u"#ńąƵŚŁćóężśłź";
static const char16_t romanian[] = u"#¤ŢÂŞĂÎıţâşăî";
static const char16_t serbian[] = u"#ËČĆŽĐŠëčćžđš";
static const char16_t spanish[] = u"ç$¡áéíóú¿üñèà";
static const char16_t swedish[] = u"#¤ÉÄÖÅÜ_éäöåü";
static const char16_t turkish[] = u"₺ğİŞÖÇÜĞışöçü";

/* Tables 38, 39, 40 and 42, from code 40. */
static const char16_t *const letters[] = {
	[SERBIAN_CYRILLIC] = u"ЧАБЦДЕФГХИЈКЛМНОПЌРСТУВЃЉЊЗЋЖЂШЏ"
			     u"чабцдефгхијклмнопќрстувѓљњзћжђш■",
	[RUSSIAN] = u"ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЪЗШЭЩЧЫ"
		    u"юабцдефгхийклмнопярстужвьъзшэщч■",
	[UKRAINIAN] = u"ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬІЗШЄЩЧЇ"
		      u"юабцдефгхийклмнопярстужвьізшєщч■",
	[GREEK] = u"ΐΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡ\u0374ΣΤΥΦΧΨΩΪΫάέήί"
		  u"ΰαβγδεζηθικλμνξοπρςστυφχψωϊϋόύώ■",
};

/* Where the other G0 sets differ from ASCII outside their letters. */
static const struct {
	enum script script;
	uint8_t code;
	char16_t codepoint;
} exceptions[] = {
	{ LATIN, '$', u'¤' },	  { LATIN, '|', u'¦' },	   { RUSSIAN, '&', u'ы' },
	{ UKRAINIAN, '&', u'ї' }, { GREEK, '<', u'«' },	   { GREEK, '>', u'»' },
	{ HEBREW, '[', u'←' },	  { HEBREW, '\\', u'½' },  { HEBREW, ']', u'→' },
	{ HEBREW, '^', u'↑' },	  { HEBREW, '_', u'#' },   { HEBREW, '{', u'₪' },
	{ HEBREW, '|', u'‖' },	  { HEBREW, '}', u'¾' },   { HEBREW, '~', u'÷' },
	{ ARABIC, '#', u'£' },	  { ARABIC, '_', u'#' },   { ARABIC, '(', u')' },
	{ ARABIC, ')', u'(' },	  { ARABIC, '<', u'>' },   { ARABIC, '>', u'<' },
	{ ARABIC, ',', 0x060C },  { ARABIC, ';', 0x061B }, { ARABIC, '?', 0x061F },
};

/* Tables 37, 41, 43 and 45. */
#define SPACING_ACCENTS u" ˋˊˆ˜ˉ˘˙¨.˚ˏˍ˝˛ˇ"
static const char16_t latin_g2[CHARSET_SIZE + 1] =
	u"\u00A0¡¢£$¥#§¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿" SPACING_ACCENTS u"—¹®©™♪₠‰ɑ   ⅛⅜⅝⅞"
	u"\u2126ÆÐªĦ ĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ■";
static const char16_t cyrillic_g2[CHARSET_SIZE + 1] =
	u"\u00A0¡¢£ ¥#§ ‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿" SPACING_ACCENTS u"—¹®©™♪₠‰ɑŁłß⅛⅜⅝⅞"
	u"DEFGIJKLNQRSUVWZdefgijklnqrsuvwz";
static const char16_t greek_g2[CHARSET_SIZE + 1] =
	u"\u00A0ab£ehi§:‘“k←↑→↓°±²³×mnp÷’”t¼½¾x" SPACING_ACCENTS u"?¹®©™♪₠‰ɑΊΎΏ⅛⅜⅝⅞"
	u"CDFGJLQRSUVWYZΆΉcdfgjlqrsuvwyzΈ■";
static const char16_t arabic_g2[CHARSET_SIZE + 1] =
	u"\uE660\uE661\uE662\uE663\uE664\uE665\uE666\uE667"
	u"\uE668\uE669\uE66A\uE66B\uE66C\uE66D\uE66E\uE66F"
	u"\uE670\uE671\uE672\uE673\uE674\uE675\uE676\uE677"
	u"\uE678\uE679\uE67A\uE67B\uE67C\uE67D\uE67E\uE67F"
	u"àABCDEFGHIJKLMNOPQRSTUVWXYZëêùî\uE75Féabcdefghijklmnopqrstuvwxyzâôûç ";

/* Unicode's form of each shape in tables 44 and 45, from CODEPOINT_ARABIC_BASE. */
static const char16_t arabic[] = u"      \uFE73\uFEF2"
				 u"        "
				 u"        "
				 u"        "
				 u"\uFE94\uFE80\uFE92\uFE8F\uFE98\uFE95\uFE8E\uFE8D"
				 u"\uFE91\uFE93\uFE97\uFE9B\uFEA0\uFEA4\uFEA8\uFEA9"
				 u"\uFEAB\uFEAD\uFEAF\uFEB3\uFEB7\uFEBB\uFEBF\uFEC1"
				 u"\uFEC5\uFECB\uFECF\uFE9C\uFE9F\uFEA3\uFEA7 "
				 u"\u0640\uFED3\uFED7\uFEDB\uFEDF\uFEE3\uFEE7\uFEEB"
				 u"\uFEED\uFEEF\uFEF3\uFE99\uFE9D\uFEA1\uFEA5\uFEF4"
				 u"\uFEF0\uFECC\uFED0\uFED4\uFED1\uFED8\uFED5\uFED9"
				 u"\uFEE0\uFEDD\uFEE4\uFEE1\uFEE8\uFEE5\uFEFB "
				 u" \uFEC9\uFE81\uFE83\uFE85\uFE87\uFE8B\uFE8A"
				 u"\uFB7C\uFB7D\uFB7A\uFB58\uFB59\uFB56\uFB8A\uFB94"
				 u"\u0660\u0661\u0662\u0663\u0664\u0665\u0666\u0667"
				 u"\u0668\u0669\uFECE\uFECD\uFEFC\uFEEC\uFEEA\uFEE9";

enum { ARABIC_FINAL_AIN = 0xE75F };

/* Table 48: smooth mosaics and line drawing. */
static const char32_t g3[CHARSET_SIZE + 1] =
	U"🬼🬽🬾🬿🭀◣🭁🭂🭃🭄🭅🭆🭨🭩🭰▒"
	U"🭇🭈🭉🭊🭋◢🭌🭍🭎🭏🭐🭑🭪🭫🭵█"
	U"┷┯┝┥🮤🮥🮦🮧🮠🮡🮢🮣┿•●○"
	U"│─┌┐└┘├┤┬┴┼→←↑↓ "
	U"🭒🭓🭔🭕🭖◥🭗🭘🭙🭚🭛🭜🭬🭭  "
	U"🭝🭞🭟🭠🭡◤🭢🭣🭤🭥🭦🭧🭮🭯  ";

/* The combining form of each accent in column 4 of G2. */
static const uint16_t accents[] = {
	0,	0x0300, 0x0301, 0x0302, 0x0303, 0x0304, 0x0306, 0x0307,
	0x0308, 0x0323, 0x030A, 0x0327, 0x0332, 0x030B, 0x0328, 0x030C
};

/* clang-format off */
#define NATIONAL(subset) { LATIN, latin_g2, subset }

/* Tables 32 and 33. */
static const struct charset charsets[] = {
	[0x00] = NATIONAL(english), NATIONAL(german), NATIONAL(swedish), NATIONAL(italian),
		 NATIONAL(french), NATIONAL(spanish), NATIONAL(czech),
	[0x08] = NATIONAL(polish), NATIONAL(german), NATIONAL(swedish), NATIONAL(italian),
		 NATIONAL(french),
	[0x0E] = NATIONAL(czech),
	[0x10] = NATIONAL(english), NATIONAL(german), NATIONAL(swedish), NATIONAL(italian),
		 NATIONAL(french), NATIONAL(spanish), NATIONAL(turkish),
	[0x1D] = NATIONAL(serbian),
	[0x1F] = NATIONAL(romanian),
	[0x20] = { SERBIAN_CYRILLIC, cyrillic_g2, NULL },
		 NATIONAL(german), NATIONAL(estonian), NATIONAL(lettish),
		 { RUSSIAN, cyrillic_g2, NULL }, { UKRAINIAN, cyrillic_g2, NULL }, NATIONAL(czech),
	[0x36] = NATIONAL(turkish), { GREEK, greek_g2, NULL },
	[0x40] = { LATIN, arabic_g2, english },
	[0x44] = { LATIN, arabic_g2, french },
	[0x47] = { ARABIC, arabic_g2, NULL },
	[0x55] = { HEBREW, arabic_g2, NULL },
	[0x57] = { ARABIC, arabic_g2, NULL },
};

static const struct charset plain_latin = NATIONAL(NULL), plain_ascii = NATIONAL(ascii);
/* clang-format on */

/* NULL for a code that names no set. */
static const struct charset *find(unsigned code)
{
	if (code < ARRAY_LEN(charsets) && charsets[code].g2)
		return &charsets[code];
	return code / SETS_PER_REGION <= LAST_LATIN_REGION ? &plain_latin : NULL;
}

const struct charset *charset_by_code(unsigned code, const struct charset *otherwise)
{
	const struct charset *charset = find(code);

	return charset ? charset : otherwise;
}

unsigned charset_code(const struct charset *charset)
{
	if (charset == &plain_latin || charset == &plain_ascii)
		return SET_UNSTATED;
	return (unsigned)(charset - charsets);
}

/* An option that the region does not have is as in region 0. */
static const struct charset *find_in_region(const struct page *page, unsigned region)
{
	const struct charset *western = find(page->option);
	const struct charset *charset = charset_by_code(
		(region & ~REGION_GUESSED) * SETS_PER_REGION + page->option, western);

	/* Most files leave the option at 0, and few of them are in Serbian. */
	if (region & REGION_GUESSED &&
	    (page->flags & PAGE_WESTERN || charset->script == SERBIAN_CYRILLIC))
		return western;
	return charset == &plain_latin ? western : charset;
}

const struct charset *charset_first(const struct page *page, unsigned region)
{
	unsigned stated = page->sets.first;

	if (stated == SET_ASCII)
		return &plain_ascii;
	if (stated == SET_UNSTATED)
		return find_in_region(page, region);
	return charset_by_code(stated - stated % SETS_PER_REGION + page->option,
			       charset_by_code(stated, &charsets[0]));
}

const struct charset *charset_second(const struct page *page, unsigned region)
{
	const struct charset *first = charset_first(page, region);

	/* Sets that were sold for another alphabet switch to English unasked. */
	if (page->sets.first == SET_UNSTATED && first->script != LATIN)
		first = &charsets[0];
	return charset_by_code(page->sets.second, first);
}

static uint16_t plain_letter(enum script script, unsigned code)
{
	if (code == CODE_MASK)
		return BLOCK;
	if (script == HEBREW && code >= '`' && code < '`' + HEBREW_LETTERS)
		return HEBREW_ALEF + code - '`';
	if (script == ARABIC && (code >= '@' || code == '&' || code == '\''))
		return CODEPOINT_ARABIC_BASE + code - ' ';
	if (script < ARRAY_LEN(letters) && letters[script] && code >= '@')
		return letters[script][code - '@'];
	return code;
}

/* The G0 set without a national option. */
static void get_plain_g0(enum script script, uint16_t table[CHARSET_SIZE])
{
	for (unsigned i = 0; i < CHARSET_SIZE; i++)
		table[i] = plain_letter(script, ' ' + i);
	for (size_t i = 0; i < ARRAY_LEN(exceptions); i++)
		if (exceptions[i].script == script)
			table[exceptions[i].code - ' '] = exceptions[i].codepoint;
}

void charset_get_g0(const struct charset *charset, uint16_t table[CHARSET_SIZE])
{
	get_plain_g0(charset->script, table);
	for (size_t i = 0; charset->national && national_codes[i]; i++)
		table[national_codes[i] - ' '] = charset->national[i];
}

static uint32_t accented(enum script script, unsigned code, unsigned accent, uint16_t *mark)
{
	uint16_t table[CHARSET_SIZE];

	get_plain_g0(script, table);

	utf8proc_int32_t pair[] = { table[code - ' '], accents[accent] };

	if (accent && utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) != 1)
		*mark = accents[accent];
	return (uint32_t)pair[0];
}

uint32_t charset_resolve(const struct charset *charset, uint32_t character, uint16_t *mark)
{
	unsigned source = character >> CHARACTER_SOURCE_SHIFT;
	uint32_t value = character & CHARACTER_VALUE_MASK;

	*mark = 0;
	switch (source) {
	case SOURCE_UNICODE:
		return value;
	case SOURCE_G3:
		return CODEPOINT_G3_BASE + value;
	case SOURCE_G2:
		return charset->g2[value - ' '];
	case SOURCE_PLAIN_G0:
		return accented(charset->script, value, 0, mark);
	default:
		/* Most national options have no @, so it has a second place (table 35). */
		if (source == SOURCE_G0 && value == '*')
			return '@';
		return accented(charset->script, value, source - SOURCE_G0, mark);
	}
}

static uint32_t character_of(unsigned source, unsigned index)
{
	return source << CHARACTER_SOURCE_SHIFT | (' ' + index);
}

uint32_t charset_encode(const struct charset *charset, uint32_t codepoint, uint32_t *base)
{
	utf8proc_int32_t parts[4] = { 0 };
	utf8proc_ssize_t count =
		utf8proc_decompose_char((utf8proc_int32_t)codepoint, parts, ARRAY_LEN(parts),
					UTF8PROC_DECOMPOSE, &(int){ 0 });
	uint16_t g0[CHARSET_SIZE];
	uint32_t found = 0;

	*base = (uint32_t)parts[0];
	get_plain_g0(charset->script, g0);
	g0['*' - ' '] = '@';
	for (unsigned i = 0; i < CHARSET_SIZE; i++) {
		if (g0[i] == (codepoint == '|' ? u'¦' : codepoint))
			return character_of(SOURCE_G0, i);
		if (charset->g2[i] == codepoint)
			found = character_of(SOURCE_G2, i);
		else if (g3[i] == codepoint && !found)
			found = character_of(SOURCE_G3, i);
		for (unsigned accent = 1;
		     count == 2 && g0[i] == *base && accent < ARRAY_LEN(accents); accent++)
			if (accents[accent] == parts[1])
				return character_of(SOURCE_G0 + accent, i);
	}
	return found;
}

uint32_t charset_unicode(uint32_t codepoint)
{
	uint32_t index = codepoint - CODEPOINT_G3_BASE - ' ';

	if (codepoint - CODEPOINT_ARABIC_BASE < ARRAY_LEN(arabic) - 1)
		return arabic[codepoint - CODEPOINT_ARABIC_BASE];
	if (codepoint == ARABIC_FINAL_AIN)
		return 0xFECA;
	return index < CHARSET_SIZE ? g3[index] : codepoint;
}
