#pragma once

/* Each is a bit, so that a right is the set of the kinds that have it. */
enum token_kind { TOKEN_SERVICE = 1, TOKEN_OPERATOR = 2, TOKEN_FEDERATE = 4 };

enum { TOKEN_ANY = TOKEN_SERVICE | TOKEN_OPERATOR | TOKEN_FEDERATE };
