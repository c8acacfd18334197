# This package has the name of a pkg-config one, and gives the same targets as find_package(halyard).
include("${CMAKE_CURRENT_LIST_DIR}/../halyard/halyard-config.cmake")
