# Writes the source file `target`, which names the commit of the checkout in `root`. It keeps its
# date unless that has changed. A copy without history must not get the commit of a folder above it.
execute_process(COMMAND git --git-dir=.git describe --always --dirty --abbrev=12 --exclude=*
  WORKING_DIRECTORY ${root} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT commit)
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${target} CONTENT [[
#include "cli/commit.hpp"

const char* tutti::cli::commit() { return "@commit@"; }
]] @ONLY)
