/* The header that marks a refusal as a Halyard service's own, rather than that of a proxy on the way. The body is then
 * a sentence and a line feed. */
#pragma once

#define REFUSAL_HEADER "Halyard-Refusal"

#define REFUSAL_OF_ACCESS "access"
#define REFUSAL_OF_CERTIFICATE "certificate"
#define REFUSAL_OF_LOAD "load"
#define REFUSAL_OF_SCHEME "scheme"
