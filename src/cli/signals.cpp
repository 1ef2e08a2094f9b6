#include "cli/signals.hpp"

#include <atomic>
#include <csignal>

namespace tutti::cli {
namespace {

// A signal handler can reach only globals. These publish nothing but their own values.
std::atomic<int> stop_number{0};
std::atomic<bool> statistics_wanted{false};

void on_signal(int number) {
    if (number == SIGUSR1) statistics_wanted.store(true);
    else stop_number.store(number);
}

void handle_signals(void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    for (const int number : {SIGINT, SIGTERM, SIGXCPU}) sigaction(number, &action, nullptr);
    // `nohup` has it ignored, so that the run outlives its terminal.
    struct sigaction hangup {};
    sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
    action.sa_handler = on_signal;
    sigaction(SIGUSR1, &action, nullptr);
}

}  // namespace

void catch_signals() { handle_signals(on_signal); }

void release_stop_signals() { handle_signals(SIG_DFL); }

std::string stop_signal() {
    const int number = stop_number.load();
    if (number == 0) return "";
    if (number == SIGHUP) return "SIGHUP";
    return number == SIGINT ? "SIGINT" : number == SIGTERM ? "SIGTERM" : "SIGXCPU";
}

bool take_statistics_request() { return statistics_wanted.exchange(false); }

}  // namespace tutti::cli
