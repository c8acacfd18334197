/* What keeps a server that lacks TLS or tokens to the programs of its own machine. */
#pragma once

#include "host/exchange.h"

struct server;

/* Fails if other machines could reach the server without TLS or without a token, unless it is meant to be insecure. */
hy_status exposure_check(const struct server *server);

/* For a server without tokens: denies a request that a web page has had a browser send. */
struct denial exposure_screen(const struct server *server, const struct exchange *exchange);
