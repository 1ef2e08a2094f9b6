#pragma once

namespace tutti {

/// The values are the exit codes of the SAT Competition.
enum class Result { unknown = 0, satisfiable = 10, unsatisfiable = 20 };

}  // namespace tutti
