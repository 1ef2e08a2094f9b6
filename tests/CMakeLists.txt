find_package(GTest REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(TUTTI_HWLOC REQUIRED IMPORTED_TARGET hwloc)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(tutti_tests ${test_sources})
target_include_directories(tutti_tests PRIVATE ${PROJECT_SOURCE_DIR}/src ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tutti_tests PRIVATE tutti GTest::gtest_main PkgConfig::TUTTI_HWLOC)
# This checker is simple and slow, and would take most of the time of a sanitized run.
set_source_files_properties(support/drat_checker.cpp PROPERTIES
  COMPILE_OPTIONS "-O2;-fno-sanitize=all" SKIP_UNITY_BUILD_INCLUSION ON)

include(GoogleTest)
gtest_discover_tests(tutti_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
