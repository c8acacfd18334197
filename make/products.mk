# What gets built and installed.

DISPATCHERS = local extension manager index fms dms ooms tms ddms

# Archives, so that each program takes only what it uses.
CORE     = $(BUILD)/archives/core.a
SERVICES = $(BUILD)/archives/services.a
HOST     = $(BUILD)/archives/host.a

$(CORE): $(call objects,$(call sources,base wire hla hla/*) wsdl/messages.c wsdl/contracts.c)
$(SERVICES): $(call objects,$(call sources,services/* services/*/* services/*/*/*) $(DISPATCHERS:%=wsdl/%_dispatch.c))
$(HOST): $(call objects,$(call sources,host))

$(BUILD)/archives/%.a:
	$(call say,archive) rm -f $@ && $(AR) rcs $@ $^

ALL_LIBS = $(call libs,gsoap libmicrohttpd jansson sqlite3 libuv libcurl libxml-2.0 nettle gnutls zlib) -lm

$(BUILD)/bin/halyard: $(call objects,$(call sources,cli)) $(SERVICES) $(HOST) $(CORE)
	$(call say,link) $(LINK) $(filter %.o,$^) $(filter %.a,$^) $(ALL_LIBS) -o $@

.PHONY: all
all: $(BUILD)/bin/halyard ## build the command, the libraries and the examples
