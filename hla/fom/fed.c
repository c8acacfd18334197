/* A semicolon starts a comment, which runs to the end of its line. A word ends at a blank, a parenthesis or a comment,
 * unless it is in double quotes. */
#include "hla/fom/fed.h"

#include <string.h>

#include "base/text.h"

#define NO_BREAK_SPACE "\xc2\xa0"

struct parser {
    const struct fom_module *module;
    struct pool *pool;
    const char *at;
    unsigned line;
    size_t node_count;
};

/* The size of the blank at `at`, or 0. */
static size_t blank_size(const char *at)
{
    if (at[0] == NO_BREAK_SPACE[0] && at[1] == NO_BREAK_SPACE[1])
        return strlen(NO_BREAK_SPACE);
    return *at && (unsigned char)*at <= ' ';
}

/* Passes blanks and comments, and returns the character after them. */
static char peek(struct parser *parser)
{
    for (size_t size; (size = *parser->at == ';' ? strcspn(parser->at, "\n") : blank_size(parser->at));) {
        parser->line += *parser->at == '\n';
        parser->at += size;
    }
    return *parser->at;
}

static size_t word_size(const char *word)
{
    const char *end = word;
    while (*end && *end != '(' && *end != ')' && *end != ';' && !blank_size(end))
        end++;
    return (size_t)(end - word);
}

static hy_status parse_word(struct parser *parser, struct fed_node **result)
{
    bool is_quoted = peek(parser) == '"';
    const char *start = parser->at + is_quoted;
    size_t size = is_quoted ? strcspn(start, "\"\n") : word_size(start);
    if (is_quoted && start[size] != '"')
        return fail_reading(parser->module, parser->line, "the quotation mark is not closed on this line");
    if (!text_is_valid(start, size))
        return fail_reading(parser->module, parser->line, "a word on this line has a character that XML cannot carry");
    if (++parser->node_count > FOM_MOST_NODES)
        return fail_reading(parser->module, parser->line, "there are more than %d words", FOM_MOST_NODES);
    char *text = memcpy(pool_new(parser->pool, size + 1), start, size);
    *result = pool_copy(parser->pool, &(struct fed_node){text, parser->line}, sizeof **result);
    parser->at = start + size + is_quoted;
    return HY_OK;
}

/* Starts at the opening parenthesis. */
static hy_status parse_list(struct parser *parser, size_t depth, struct fed_node **result)
{
    parser->at++;
    struct fed_node *list;
    hy_status status = fom_check_depth(parser->module, "lists", depth, parser->line);
    if (status || (status = parse_word(parser, &list)))
        return status;
    if (!*list->text)
        return fail_reading(parser->module, list->line, "a keyword must follow '('");
    struct fed_node **words_end = &list->words, **lists_end = &list->lists;
    for (char next; (next = peek(parser)) != ')';) {
        if (!next)
            return fail_reading(parser->module, list->line, "this (%.100s is never closed; a ')' is missing",
                                list->text);
        struct fed_node ***end = next == '(' ? &lists_end : &words_end;
        if ((status = next == '(' ? parse_list(parser, depth + 1, *end) : parse_word(parser, *end)))
            return status;
        *end = &(**end)->next;
    }
    parser->at++;
    *result = list;
    return HY_OK;
}

static bool starts_as_fed(struct parser parser)
{
    if (peek(&parser) != '(')
        return false;
    parser.at++;
    peek(&parser);
    return word_size(parser.at) == strlen("FED") && !strncasecmp(parser.at, "FED", strlen("FED"));
}

hy_status fom_fed_parse(const struct fom_module *module, const char *text, struct pool *pool, struct fed_node **result)
{
    struct parser parser = {module, pool, text, .line = 1};
    peek(&parser);
    if (!starts_as_fed(parser))
        return fail_reading(module, parser.line, "this is not a FOM: it starts neither as XML nor with (FED");
    struct fed_node *root;
    hy_status status = parse_list(&parser, 1, &root);
    if (status)
        return status;
    unsigned last_line = parser.line;
    if (peek(&parser))
        return fail_reading(module, parser.line, "this comes after the ')' at line %u that closes (FED", last_line);
    *result = root;
    return HY_OK;
}

bool fom_fed_is(const struct fed_node *list, const char *keyword)
{
    return !strcasecmp(list->text, keyword);
}
