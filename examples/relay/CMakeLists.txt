# Builds the relay's three compiled federates against an installed Halyard:
#     cmake -S examples/relay -B relay -DCMAKE_PREFIX_PATH=PREFIX && cmake --build relay
cmake_minimum_required(VERSION 3.10)
project(relay C CXX)
find_package(halyard 0.1 REQUIRED)

add_executable(starter starter.c)
target_link_libraries(starter halyard::halyard)

add_executable(runner1516e runner1516e.cpp)
target_link_libraries(runner1516e halyard::rti1516e)

add_executable(runner13 runner13.cpp)
target_link_libraries(runner13 halyard::hla13)
