#pragma once

#include <string>

// SIGINT, SIGTERM, SIGHUP and SIGXCPU ask a run to stop, and SIGUSR1 asks for its statistics.
namespace tutti::cli {

/// From now on these signals are only noted.
void catch_signals();
/// Lets the first four kill the process again.
void release_stop_signals();

/// The name of the latest signal that has asked to stop, or nothing.
std::string stop_signal();
/// Whether statistics have been asked for since the last call.
bool take_statistics_request();

}  // namespace tutti::cli
