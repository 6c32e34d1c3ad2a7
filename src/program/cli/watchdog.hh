#pragma once

#include <atomic>
#include <functional>
#include <gecode/graph/stop.hh>
#include <string>

namespace Gecode::Graphs::Cli {

/// Seconds since some fixed moment.
double clockSeconds();

/// Catches Ctrl-C and SIGTERM, of which a second ends the program, and is the stop token of the work around a search:
/// reading, preparing and saving. Such work may wait for a pipe or be inside a library, so if it does not heed the
/// token, the watchdog writes its last words and ends the program with status 3. It uses a timer and no thread, since a
/// second thread would slow every allocation of the search. There is one at a time.
class Watchdog : public StopToken {
 public:
  struct Watch {
    /// By clockSeconds(); infinite for none.
    double deadline;
    /// How long after a signal the work may go on. Infinite if the signal that has come is not meant for this work.
    double patience;
    /// What to write to which descriptor, given the cause of the stop.
    int descriptor;
    std::function<std::string(const std::string& cause)> lastWords;
  };

  Watchdog();
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() override { rest(); }

  /// Set by a signal.
  std::atomic<bool>& interrupted() const;
  /// Lets the first signal end the program, as nothing that is running would heed it.
  void endAtFirstSignal() const;

  void start(const Watch& watch);
  /// Until the next start() the token does not stop.
  void rest();
  bool stopped() const override;
  /// Rests, and writes the last words of the work that has stopped.
  void giveUp();

 private:
  const StopScope scope{*this};
};

}  // namespace Gecode::Graphs::Cli
