#include "program/cli/watchdog.hh"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <ctime>

namespace Gecode::Graphs::Cli {
namespace {

constexpr double never = HUGE_VAL;
/// How long stopped work has to end by itself.
constexpr double secondsToUnwind = 0.05;
/// timeout(1) and some shells pass one signal on twice, so only a later one counts as the second.
constexpr double echoSeconds = 0.2;
constexpr int stoppedStatus = 3;

/// What the signal handlers share with the program. The texts change only while nothing is watched.
struct {
  std::atomic<bool> interrupted{false}, endAtOnce{false}, watching{false};
  std::atomic<double> signalled{never}, deadline{never}, patience{never};
  int descriptor = STDERR_FILENO;
  std::string afterSignal, afterDeadline;
} watched;

double stopMoment() { return std::min(watched.deadline.load(), watched.signalled + watched.patience); }

void setAlarm() {
  constexpr double longest = 1e8, shortest = 1e-3;
  const double wait = watched.watching ? std::max(shortest, stopMoment() + secondsToUnwind - clockSeconds()) : never;
  itimerval timer{};
  if (wait < longest)
    timer.it_value = {static_cast<time_t>(wait), static_cast<suseconds_t>((wait - std::floor(wait)) * 1e6)};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void writeLastWords() {
  const std::string& words = stopMoment() < watched.deadline ? watched.afterSignal : watched.afterDeadline;
  [[maybe_unused]] const ssize_t written = write(watched.descriptor, words.data(), words.size());
}

void onAlarm(int) {
  if (!watched.watching.exchange(false)) return;
  writeLastWords();
  _exit(stoppedStatus);
}

void onSignal(int signal) {
  const double now = clockSeconds();
  double first = never;
  if (watched.signalled.compare_exchange_strong(first, now) ? watched.endAtOnce.load() : now - first > echoSeconds) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
  watched.interrupted = true;
  setAlarm();
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

double clockSeconds() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

Watchdog::Watchdog() {
  handle(SIGINT, onSignal);
  handle(SIGTERM, onSignal);
  handle(SIGALRM, onAlarm);
}

std::atomic<bool>& Watchdog::interrupted() const { return watched.interrupted; }
void Watchdog::endAtFirstSignal() const { watched.endAtOnce = true; }
bool Watchdog::stopped() const { return watched.watching && clockSeconds() >= stopMoment(); }

void Watchdog::start(const Watch& watch) {
  rest();
  watched.deadline = watch.deadline;
  watched.patience = watch.patience;
  watched.descriptor = watch.descriptor;
  watched.afterSignal = watch.lastWords("interrupted");
  watched.afterDeadline = watch.lastWords("stopped by the time limit");
  watched.watching = true;
  setAlarm();
}

void Watchdog::rest() {
  if (watched.watching.exchange(false)) setAlarm();
}

void Watchdog::giveUp() {
  rest();
  writeLastWords();
}

}  // namespace Gecode::Graphs::Cli
