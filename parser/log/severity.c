#include "parser/log/severity.h"

#include <stdbool.h>
#include <string.h>

#include "base/macros.h"

/* A list has a space after each entry. In an entry, '~' stands for a space. */
struct alarms {
	const char *errors, *warnings;
};

/* By their first two letters, since every word of every line is looked up. */
#define LETTERS(first, second) [(first) - 'a'][(second) - 'a']
static const struct alarms alarms['z' - 'a' + 1]['z' - 'a' + 1] = {
	LETTERS('a', 'b') = { "abort aborted aborting ", "" },
	LETTERS('a', 'l') = { "alert ", "" },
	LETTERS('b', 'l') = { "blocked~for~more~than ", "" },
	LETTERS('b', 'r') = { "broken~pipe ", "" },
	LETTERS('b', 'u') = { "bus~error ", "" },
	LETTERS('c', 'a') = { "call~trace can't cannot ", "caution " },
	LETTERS('c', 'o') = { "core~dumped corrupt corrupted corruption could~not couldn't ", "" },
	LETTERS('c', 'r') = { "crash crashed crit critical ", "" },
	LETTERS('d', 'e') = { "deadlock denied ", "degraded deprecated " },
	LETTERS('d', 'u') = { "dumped~core ", "" },
	LETTERS('e', 'm') = { "emerg emergency ", "" },
	LETTERS('e', 'r') = { "err error errors ", "" },
	LETTERS('e', 'x') = { "exception ", "" },
	LETTERS('f', 'a') = { "fail failed failing fails failure failures fatal ", "" },
	LETTERS('g', 'e') = { "general~protection ", "" },
	LETTERS('h', 'a') = { "hard~lockup ", "" },
	LETTERS('i', 'l') = { "illegal~instruction ", "" },
	LETTERS('i', 'n') = { "", "invalid " },
	LETTERS('k', 'i') = { "killed ", "" },
	LETTERS('l', 'i') = { "", "link~is~down " },
	LETTERS('n', 'o') = { "no~route~to no~space~left no~such not~ok ",
			      "not~found not~permitted not~responding " },
	LETTERS('n', 'u') = { "null~pointer ", "" },
	LETTERS('o', 'o') = { "oom-kill oom-killer oops ", "" },
	LETTERS('o', 'u') = { "out~of~memory ", "" },
	LETTERS('o', 'v') = { "", "over-current overheating " },
	LETTERS('p', 'a') = { "panic panicked ", "" },
	LETTERS('r', 'e') = { "read-only~file~system refused remounting~filesystem~read-only ",
			      "retrying " },
	LETTERS('s', 'e') = { "segfault segmentation~fault severe ", "" },
	LETTERS('s', 'o') = { "soft~lockup ", "" },
	LETTERS('t', 'h') = { "", "throttled " },
	LETTERS('t', 'i') = { "timed~out ", "" },
	LETTERS('t', 'r') = { "traceback ", "" },
	LETTERS('u', 'n') = { "unable~to undefined~reference unhandled unreachable ",
			      "under-voltage undervoltage " },
	LETTERS('w', 'a') = { "", "warn warning warnings " },
};

static const char labels[] = "alert crit critical emerg err error fatal severe warn warning ";
static const char only_labels[] = "alert crit emerg err severe ";
static const char counts[] = "errors failed failing failures warnings ";
static const char plurals[] = "errors failures warnings ";
static const char denials[] = "no not never without zero ";
static const char nothings[] = "0 false nil no none null ";
/* What may stand between a denial and its word, as in "no new errors or warnings". */
static const char fillers[] = "and any checks critical errors fatal jobs known more new or test "
			      "tests units warnings ";
/* After these a number is a count, and not a name as in "CPU 0 failed". */
static const char counters[] = "and found got had has passed succeeded with ";
/* Before these, a word of trouble is only a topic. */
static const char topics[] = "checking correction detection dump handler handlers handling kernel "
			     "log logging logs page pages path rate record recovery report "
			     "reporting section table threshold trip ";

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static bool is_capital(char c)
{
	return c >= 'A' && c <= 'Z';
}

static bool is_in_word(char c)
{
	return is_letter(c) || is_digit(c) || c == '_';
}

static bool is_one_of(char c, const char *set)
{
	return c && strchr(set, c);
}

/* The length of the entry that stands at `text` as whole words, in any case; or 0. */
static int match(const char *text, const char *list)
{
	for (; *list; list++) {
		int i = 0;

		while (list[i] != ' ' && text[i] &&
		       (text[i] | 0x20) == (list[i] == '~' ? ' ' : list[i]))
			i++;
		if (list[i] == ' ' && !is_in_word(text[i]))
			return i;
		for (list += i; *list != ' ';)
			list++;
	}
	return 0;
}

/* Some words of the line, which is from `line` on. */
struct phrase {
	const char *line, *start, *end;
};

static char before(struct phrase phrase, int distance)
{
	return phrase.start - phrase.line >= distance ? phrase.start[-distance] : '\0';
}

/* The word that only spaces part from it. It is empty if there is none. */
static struct phrase word_before(struct phrase phrase)
{
	while (before(phrase, 1) == ' ')
		phrase.start--;
	phrase.end = phrase.start;
	while (is_in_word(before(phrase, 1)))
		phrase.start--;
	return phrase;
}

static bool is_among(struct phrase phrase, const char *list)
{
	return phrase.end > phrase.start && match(phrase.start, list) == phrase.end - phrase.start;
}

static bool is_in_capitals(struct phrase phrase)
{
	return is_capital(phrase.start[0]) && is_capital(phrase.end[-1]);
}

/* As in a path, a flag, a unit or a package. systemd's "status=1/FAILURE" is not. */
static bool is_in_a_name(struct phrase phrase)
{
	char left = before(phrase, 1), right = *phrase.end;

	if (left == '/')
		return !(is_digit(before(phrase, 2)) && is_in_capitals(phrase));
	if (left == '-' || left == '$' ||
	    (left == '.' && is_in_word(before(phrase, 2)) && right != ':'))
		return true;
	if (right == '[')
		return is_digit(phrase.end[1]);
	return (is_one_of(right, "./-@") && is_letter(phrase.end[1])) || right == '/' ||
	       (right == '(' && phrase.end[1] == ')');
}

static bool is_denied(struct phrase phrase)
{
	struct phrase word = word_before(phrase);

	while (is_among(word, fillers))
		word = word_before(word);
	if (is_among(word, denials))
		return true;
	/* A count that follows is its own, as in "Errors: 0 Failed: 3". */
	if (is_one_of(*phrase.end, ":=") && is_digit(phrase.end[1 + (phrase.end[1] == ' ')]))
		return false;
	if (!is_among(word, "0 ") || is_one_of(before(word, 1), ".#") ||
	    (before(word, 1) == ':' && is_digit(before(word, 2))))
		return false;

	struct phrase earlier = word_before(word);

	return is_among(phrase, plurals) || earlier.start == earlier.end ||
	       is_among(earlier, counters);
}

/* As in "errors: 0", "error=null" and "panic=10", which is a setting. */
static bool has_harmless_value(struct phrase phrase)
{
	const char *value = phrase.end + (*phrase.end == '"');
	bool is_assigned = *value == '=', is_count = is_among(phrase, counts);

	if (is_assigned && !is_count && !is_among(phrase, "err error "))
		return true;
	if (!is_count && !is_assigned && *value != ':')
		return false;
	value += strspn(value, ":= <");

	const char *after = value + match(value, nothings);

	if (after == value)
		return is_assigned && (is_count ? !is_digit(*value) : !strncmp(value, "\"\"", 2));
	if (is_one_of(*after, ".:") && is_digit(after[1]))
		return false;
	return is_assigned || (is_count && *value == '0') || *after != ' ';
}

/* It is set off as a level is: in capitals or brackets, as a value, or by a colon. */
static bool is_label(struct phrase phrase)
{
	return is_among(phrase, labels) &&
	       (is_in_capitals(phrase) || is_one_of(before(phrase, 1), "[<=\"") ||
		is_one_of(*phrase.end, ":]["));
}

static bool is_meant(struct phrase phrase)
{
	if (is_in_a_name(phrase) || is_denied(phrase) || has_harmless_value(phrase))
		return false;
	if (is_label(phrase))
		return true;
	return !(is_among(phrase, only_labels) && *phrase.end != '=') &&
	       !(*phrase.end == ' ' && match(phrase.end + 1, topics) &&
		 !is_among(phrase, "failed "));
}

static bool ends_with(struct phrase word, const char *ending)
{
	int length = (int)strlen(ending);

	return word.end - word.start > length && memcmp(word.end - length, ending, length) == 0;
}

/* The marks of particular programs, which are known by their case. */
static enum severity judge_mark(struct phrase word)
{
	const char *at = word.start;
	long length = word.end - at;
	char level = '\0';

	if (*word.end == ':' || !*word.end) { /* Python's and Java's exceptions */
		if (ends_with(word, "Error") || ends_with(word, "Exception"))
			return SEVERITY_ERROR;
		if (ends_with(word, "Warning"))
			return SEVERITY_WARNING;
	}
	if (length == 3 && !strncmp(at, "BUG", 3) && is_one_of(*word.end, ": ")) /* The kernel */
		return SEVERITY_ERROR;
	if (length == 1 && ((at == word.line && at[1] == ':') || /* apt */
			    (before(word, 1) == '[' && at[1] == ']')))
		level = *at;
	if (length == 2 && at[0] == at[1] && before(word, 1) == '(' && at[2] == ')') /* X */
		level = *at;
	if (length == 5 && strspn(at + 1, "0123456789") == 4 && at[5] == ' ' && is_digit(at[6]))
		level = *at; /* glog */
	return level == 'E' || level == 'F' ? SEVERITY_ERROR
	       : level == 'W'		    ? SEVERITY_WARNING
					    : SEVERITY_NONE;
}

/* Lengthens a word of trouble to its whole phrase. */
static enum severity judge_words(struct phrase *phrase)
{
	const struct alarms *known =
		&alarms[(phrase->start[0] | 0x20) - 'a'][(phrase->start[1] | 0x20) - 'a'];
	int error = known->errors ? match(phrase->start, known->errors) : 0;
	int length = error || !known->errors ? error : match(phrase->start, known->warnings);

	if (!length)
		return SEVERITY_NONE;
	phrase->end = phrase->start + length;
	if (!is_meant(*phrase))
		return SEVERITY_NONE;
	return error ? SEVERITY_ERROR : SEVERITY_WARNING;
}

/* A label that comes before any trouble speaks for the line: "warning: cannot..." is a warning. */
enum severity log_severity(const char *line)
{
	enum severity worst = SEVERITY_NONE;

	for (const char *at = line; *at && worst != SEVERITY_ERROR;) {
		struct phrase word = { line, at, at };

		while (is_in_word(*word.end))
			word.end++;
		if (is_letter(*at)) {
			enum severity mark = judge_mark(word);
			enum severity severity =
				mark || !is_letter(at[1]) ? mark : judge_words(&word);

			if (severity && !worst && (mark || is_label(word)))
				return severity;
			worst = MAX(worst, severity);
		}
		at = MAX(word.end, at + 1);
	}
	return worst;
}
