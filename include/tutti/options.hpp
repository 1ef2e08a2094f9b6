#pragma once

#include <string>
#include <vector>

#include "tutti/export.h"

namespace tutti {

/// Describes an option that `Solver::set_option` takes.
struct OptionInfo {
    std::string name;
    std::string group;
    std::string help;
    std::string default_value;
    std::string values;       ///< what it may be, in words
    std::string placeholder;  ///< `N`, `X` or `NAME`; empty for a switch
    bool per_worker = false;  ///< takes a comma list, which is dealt round the workers
};

TUTTI_API std::vector<OptionInfo> describe_options();

/// Such as `1.2.3`.
TUTTI_API const char* version();

}  // namespace tutti
