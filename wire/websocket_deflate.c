#include "wire/websocket_deflate.h"

#include <string.h>

#include "base/memory.h"

enum word { NAME, SERVER_FORGETS, CLIENT_FORGETS, SERVER_WINDOW, CLIENT_WINDOW, UNKNOWN };

static const char *const words[] = {"permessage-deflate", "server_no_context_takeover", "client_no_context_takeover",
                                    "server_max_window_bits", "client_max_window_bits"};

struct extension {
    bool has[UNKNOWN + 1];
};

static enum word find_word(const char *text)
{
    size_t size = strcspn(text, "=;, \t\r\n");
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (size == strlen(words[i]) && !strncmp(text, words[i], size))
            return (enum word)i;
    return UNKNOWN;
}

/* Reads up to the next comma, or the end. A word that is repeated or out of place counts as unknown. */
static struct extension read_extension(const char **text)
{
    struct extension extension = {0};
    for (bool is_first = true;; is_first = false, ++*text) {
        enum word word = find_word(*text + strspn(*text, " \t"));
        extension.has[extension.has[word] || is_first != (word == NAME) ? UNKNOWN : word] = true;
        *text += strcspn(*text, ";,\r\n");
        if (**text != ';')
            return extension;
    }
}

/* We always compress with the largest window, and can expand with any. */
bool websocket_deflate_is_offered(const char *header)
{
    for (const char *at = header; at; at = *at == ',' ? at + 1 : NULL) {
        struct extension offer = read_extension(&at);
        if (!offer.has[UNKNOWN] && !offer.has[SERVER_WINDOW])
            return true;
    }
    return false;
}

bool websocket_deflate_is_granted(const char *header)
{
    struct extension answer = read_extension(&header);
    return *header != ',' && answer.has[SERVER_FORGETS] && !answer.has[UNKNOWN] && !answer.has[CLIENT_WINDOW];
}
