# Each tests/*/test_*.c is a cmocka program.

UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))

$(BUILD)/tests/unit/%: $(BUILD)/objects/tests/unit/%.o $(HOST) $(CORE)
	$(call say,link) $(LINK) $^ $(ALL_LIBS) $(call libs,cmocka) -o $@
