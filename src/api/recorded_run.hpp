#pragma once

#include <memory>
#include <string>

#include "formula/input.hpp"
#include "setup/configuration.hpp"
#include "share/recording.hpp"

namespace tutti {

/// Throws `InputError` unless the file is a recording by this version. If it was cut short, the
/// replay raises `stop` where it ends.
std::unique_ptr<Recording> read_recording(const std::string& path, StopSignal& stop);

/// What a replay must have in common with the recorded run.
Recording::Header identify_run(const Configuration& configuration, std::uint32_t workers,
                               const Input& input);

}  // namespace tutti
