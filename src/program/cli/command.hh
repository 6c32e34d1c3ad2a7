#pragma once

#include <memory>
#include <string>
#include <vector>

#include "program/cli/declarations.hh"
#include "program/cli/session.hh"

namespace Gecode::Graphs::Cli {

/// A subcommand of the program. Bad input is reported by throwing InputError.
class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Declarations& options) = 0;
  virtual void run(Session& session) = 0;
};

std::unique_ptr<Command> infoCommand();
std::unique_ptr<Command> pathCommand();
std::unique_ptr<Command> scopeCommand();
std::unique_ptr<Command> affectsCommand();
std::unique_ptr<Command> extractCommand();
std::unique_ptr<Command> queryCommand();
std::unique_ptr<Command> matchCommand();
std::unique_ptr<Command> motifsCommand();
std::unique_ptr<Command> alignCommand();
std::unique_ptr<Command> mergeCommand();

struct CommandEntry {
  const char *name, *summary;
  std::unique_ptr<Command> (*make)();
  /// Every command takes all common options, but its help lists only those that matter to it.
  bool readsNetworks, searches;
};

/// In the order of the help.
inline constexpr CommandEntry commands[] = {
    {"info", "Count what a network holds; with -o, convert or draw it", infoCommand, true, false},
    {"path", "Find paths between two nodes, through or around others", pathCommand, true, true},
    {"scope", "List what can be made from seeds, or find the fewest reactions for a target", scopeCommand, true, true},
    {"affects", "List what a node raises and lowers, by the signs of paths", affectsCommand, true, true},
    {"extract", "Find the cheapest connected sub-network that holds given nodes", extractCommand, true, true},
    {"query", "Answer a question that is written in the query language", queryCommand, true, true},
    {"match", "Find, list or count the places where a pattern occurs in a network", matchCommand, true, true},
    {"motifs", "Count the small subgraphs of a network, and find those that stand out", motifsCommand, true, true},
    {"align", "Map the reactions of one metabolic network to those of another", alignCommand, true, true},
    {"merge", "Join the shards of a job into the JSON answer of the whole", mergeCommand, false, false}};

}  // namespace Gecode::Graphs::Cli
