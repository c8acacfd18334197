/* The stream transport is part of the library. The soap transport needs gSOAP, whose licence a federate may not want,
 * so it is a module that lies beside the library and is loaded only when that wire is used. */
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/status.h"
#include "lrc-thin/platform.h"

#define SOAP_MODULE "libhalyard-soap.so"

static char module_path[PATH_MAX + sizeof SOAP_MODULE] = SOAP_MODULE;

/* At load time, because the library's path may be relative, and the federate may change its directory. */
__attribute__((constructor)) static void find_module(void)
{
    Dl_info library;
    char path[PATH_MAX];
    if (!dladdr(module_path, &library) || !realpath(library.dli_fname, path))
        return;
    *strrchr(path, '/') = 0;
    snprintf(module_path, sizeof module_path, "%s/" SOAP_MODULE, path);
}

hy_status platform_transport(enum wire wire, const struct transport_class **result)
{
    if (wire == WIRE_STREAM) {
        *result = &stream_transport;
        return HY_OK;
    }
    void *module = dlopen(module_path, RTLD_NOW | RTLD_LOCAL);
    const struct transport_class *const *class = module ? dlsym(module, "halyard_soap_transport") : NULL;
    if (!class)
        return fail(HY_CONNECTION_FAILED, "the soap wire needs " SOAP_MODULE " beside libhalyard.so: %s", dlerror());
    *result = *class;
    return HY_OK;
}
