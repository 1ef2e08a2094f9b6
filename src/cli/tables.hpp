#pragma once

#include "cli/console.hpp"
#include "tutti/report.hpp"

namespace tutti::cli {

/// Such as `cubes: 34.2% done, 700 settled, about 3 minutes left`.
std::string describe(const Progress& progress);
/// The same after a bar, within one line of a terminal.
std::string with_bar(const Progress& progress);

/// One row of the table that shows a long run is alive, with its heading now and then.
void print_progress(const Report& report, unsigned row, Console& console);

/// What each worker did, and the totals. A verbose console gets every counter that is not zero.
void print_statistics(const Report& report, Console& console);

}  // namespace tutti::cli
