#include <gecode/graph/bio/shard.hh>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

class MergeCommand : public Command {
 public:
  void declare(Declarations& options) override {
    options.files("SHARD", files, "What each run with --shard K/N printed");
  }

  void run(Session& session) override {
    session.allowOnlyJson("a merged answer");
    session.deliver(mergeShards(files));
  }

 private:
  std::vector<std::string> files;
};

}  // namespace

std::unique_ptr<Command> mergeCommand() { return std::make_unique<MergeCommand>(); }

}  // namespace Gecode::Graphs::Cli
