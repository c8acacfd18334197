/* Agreeing on permessage-deflate (RFC 7692) in the header Sec-WebSocket-Extensions. Neither end may refer from one
 * message to another, so neither keeps a window between them. */
#pragma once

#include <stdbool.h>

/* What our client offers, and what our server answers to any offer that it can meet. */
#define WEBSOCKET_DEFLATE "permessage-deflate; server_no_context_takeover; client_no_context_takeover"

/* Whether a client's header has such an offer. The header ends with the text or its line, and is NULL if absent. */
bool websocket_deflate_is_offered(const char *header);
/* Whether a server's header consents to our offer, and to nothing else. */
bool websocket_deflate_is_granted(const char *header);
