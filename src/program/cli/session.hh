#pragma once

#include <gecode/graph/bio/save.hh>
#include <gecode/graph/bio/shard.hh>
#include <gecode/graph/bio/significance.hh>
#include <map>
#include <set>

#include "program/cli/common-options.hh"
#include "program/cli/gist/explorer.hh"
#include "program/cli/terminal.hh"
#include "program/cli/watchdog.hh"

namespace Gecode::Graphs::Cli {

enum class ExitStatus { Answered = 0, ProvedNone = 1, BadInput = 2, Stopped = 3 };

/// One run of a command: it reads, searches, prints and saves as the common options ask.
class Session {
 public:
  using Query = std::function<std::unique_ptr<Answer>(std::size_t index, const SearchSettings& settings)>;
  /// Takes an answer of a batch and its number from 1, and says whether more are wanted.
  using Taker = std::function<bool(Answer& answer, std::size_t number)>;

  /// Throws InputError if the options ask for something that cannot be done, so that no search is wasted.
  /// `job` has the command's arguments if this is a shard; `explorer` is null without --gist. The time limit holds
  /// for each query of a batch, and otherwise for the whole command.
  Session(const CommonOptions& options, JobDigest job, Explorer explorer, bool isBatch, StandardOutput& output);

  /// Runs the command. If it is stopped before its search, the answer is that nothing is known.
  ExitStatus run(const std::function<void()>& command);
  /// Throws InputError if -o would overwrite this file, or a map in this folder.
  void protect(const std::string& input) const;

  const ReadOptions& readOptions() const { return reading; }
  /// Reads a network and prints its warnings.
  Network read(const std::string& path) { return read(path, reading); }
  Network read(const std::string& path, const ReadOptions& how);
  /// For a command whose answer says itself how its network was read.
  void omitInterpretations() { filesReadAs.clear(); }
  /// The limits, threads and seed, with Ctrl-C, progress and Gist hooked in, for a query that is answered as a whole.
  /// Call it when the files are read: from then on a stop is the query's to heed, and its time is what is left.
  const SearchSettings& settings();
  /// Asks for so many random networks, with a progress bar.
  RandomNetworks randomNetworks(std::size_t count) {
    return {count, [this, count](std::size_t done) { progress.batch(done, count, "random networks"); }};
  }
  std::optional<Shard> shard() const { return share; }
  /// Throws InputError, which speaks of `what`, if -o asks for anything but JSON.
  void allowOnlyJson(const std::string& what) const;

  /// Prints or saves the answer to the only query. Its status decides the exit status.
  void deliver(const Answer& answer);
  /// Runs the only query, as number 0, on the whole of its search tree or on this shard's part, and delivers the
  /// answer.
  void deliverShareable(ShardJoin join, const Query& query);
  /// Runs `size` independent queries, or this shard's, and delivers their answers in order.
  void deliverBatch(std::size_t size, const Query& query, ShardJoin::Rule rule = ShardJoin::Rule::Rows);
  /// Runs independent queries side by side, with a progress bar, and passes their answers to `take` in order. Returns
  /// false if Ctrl-C kept some from being started.
  bool runBatch(std::size_t size, const Query& query, const Taker& take);

 private:
  /// Prints each distinct warning once.
  void warn(const std::vector<std::string>& warnings);
  /// Returns whether anyone still reads.
  bool print(const Answer& answer, const std::string& heading);
  void printInterpretations();
  void watchPreparation();
  void endPreparation();
  /// Adds the answer, if any, to the file of -o, and writes that.
  void save(const Answer* answer);

  const CommonOptions& options;
  StandardOutput& output;
  std::optional<Shard> share;
  JobDigest job;
  ReadOptions reading;
  SearchSettings searching;
  /// When the command's time is up, by clockSeconds(); never in a batch.
  double deadline;
  Watchdog watchdog;
  ProgressLine progress;
  std::optional<AnswerFile> file;
  std::set<std::string> warned;
  std::map<std::string, std::vector<std::string>> filesReadAs;
  /// The attributes that the picture is to show, and that no network so far has.
  std::set<std::string> unknownAttributes;
  bool preparing = true, standardInputRead = false, explored = false;
  ExitStatus status = ExitStatus::Answered;
};

}  // namespace Gecode::Graphs::Cli
