/* Tells a client that speaks plain HTTP to a TLS port so. A failed handshake would look to it like any lost connection.
 */
#pragma once

/* Has the listening socket hold back each connection until its first bytes have come. */
void wrong_scheme_watch(int listener);
/* Answers and shuts a new connection if it starts as plain HTTP does. */
void wrong_scheme_answer(int connection);
