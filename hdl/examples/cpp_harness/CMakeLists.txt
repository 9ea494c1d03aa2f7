cmake_minimum_required(VERSION 3.16)
project(harness CXX)

find_package(verilator REQUIRED HINTS $ENV{VERILATOR_ROOT})
find_package(CoSim 0.3 REQUIRED)

add_executable(harness harness.cpp)
verilate(harness PREFIX Vtop TOP_MODULE top SOURCES top.v ../controller/controller.v)
target_link_libraries(harness PRIVATE CoSim::cosim)
