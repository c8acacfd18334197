# How C++ becomes an object, and what the two C++ libraries share. They are C++11, the oldest that their headers allow.

CXXFLAGS    ?= $(CFLAGS)
CXX_WARNINGS = $(filter-out -Wstrict-prototypes -Wmissing-prototypes,$(WARNINGS))
CXX_LANGUAGE = -std=c++11 -I. -Iinclude -isystem $(GENERATED) $(PACKAGE_FLAGS) $(CXX_INCLUDES)
COMPILE_CXX  = $(CXX) $(CXX_LANGUAGE) $(CXX_WARNINGS) $(CHECKS) -pthread -fPIC -fvisibility=hidden \
               -fvisibility-inlines-hidden $(CPPFLAGS) $(CXXFLAGS) -MD -MP
LINK_CXX     = $(CXX) $(CHECKS) -pthread $(CXXFLAGS) -Wl,--as-needed $(LDFLAGS)

cxx_sources = $(wildcard $(addsuffix /*.cpp,$(1)))
cxx_objects = $(patsubst %.cpp,$(BUILD)/objects/%.o,$(1))

$(BUILD)/objects/%.o: %.cpp | $(GENERATED)/stamp
	$(call say,compile) $(COMPILE_CXX) -c $< -o $@

# The C++ compiler takes most of a clean build, and tests gain nothing from its optimizer.
$(BUILD)/objects/tests/%.o: CXXFLAGS += -O0

CXX_SHARED = $(call cxx_objects,$(call cxx_sources,lrc-thin/cxx))
