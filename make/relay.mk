# The relay example: one federate for each API.

RELAY = $(addprefix $(BUILD)/examples/relay/,starter runner1516e runner13)

$(BUILD)/examples/relay/starter: USE_API = $(USE_LIBRARY)
$(BUILD)/examples/relay/runner1516e: USE_API = $(USE_1516E)
$(BUILD)/examples/relay/runner13: USE_API = $(USE_13)
$(BUILD)/objects/examples/relay/runner1516e.o: | $(GENERATED_1516E)/stamp

$(RELAY): $(BUILD)/%: $(BUILD)/objects/%.o $(LIBRARY) $(FEDTIME1516E) $(RTI13)
	$(call say,link) $(LINK_CXX) $< $(USE_API) -o $@

.PHONY: relay
relay: $(RELAY) $(BUILD)/bin/halyard $(SOAP_MODULE) ## start the RTI, run a relay of a C, a 1516e, a 1.3 and a Python federate, and stop it
	@PYTHON=$(PYTHON) examples/relay/run.sh $(BUILD)
