/* How a client reaches servers and proves itself to them. Every outbound HTTP request takes one. */
#pragma once

/* What is not set is NULL, so a zeroed struct is the default route. */
struct route {
    const char *ca;          /* a PEM file of the authorities to trust, in place of the system's */
    const char *proxy;       /* a URL, which may hold a password, or "none"; otherwise the environment decides */
    const char *token;       /* visible ASCII only, so that it is fit for a header */
    const char *certificate; /* PEM files: our own certificate, for a server that asks, and its key */
    const char *key;
    const char *pin; /* "sha256//" and base 64: trust the one server that has this public key, under any name */
};

#define DEFAULT_ROUTE (&(const struct route){0})
