# Each of the parser fuzzers needs clang's libFuzzer. Other builds compile them without linking.
foreach(name dimacs proof recording checkpoint options cgroup)
  if(TUTTI_SANITIZE MATCHES "fuzzer")
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${name}.cpp)
  endif()
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(fuzz_${name} PRIVATE tutti)
endforeach()
target_sources(fuzz_proof PRIVATE
  ${PROJECT_SOURCE_DIR}/tests/support/lrat_checker.cpp ${PROJECT_SOURCE_DIR}/tests/support/formulas.cpp)

# It loads its reference, any IPASIR library, at run time.
add_executable(fuzz_api api.cpp ${PROJECT_SOURCE_DIR}/tests/support/formulas.cpp)
target_include_directories(fuzz_api PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fuzz_api PRIVATE tutti ${CMAKE_DL_LIBS})
