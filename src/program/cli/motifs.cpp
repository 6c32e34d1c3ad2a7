#include <gecode/graph/bio/motifs.hh>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

class MotifsCommand : public Command {
 public:
  void declare(Declarations& options) override {
    options.file("NETWORK", file, "The network");
    options.integer("--size", "K", size, 3, 5, "Count the connected subgraphs of K nodes: 3 (the default), 4 or 5");
    options.count("--random", randomNetworks, 2, "Compare each count with N random networks of the same degrees");
  }

  void run(Session& session) override {
    if (session.shard()) throw InputError("motifs has no search for --shard to share; it runs on all --threads");
    const Network network = session.read(file);
    const MotifQuery query{size.value_or(3), session.randomNetworks(randomNetworks)};
    session.deliver(findMotifs(network, query, session.settings()));
  }

 private:
  std::string file;
  std::optional<int> size;
  std::uint64_t randomNetworks = 0;
};

}  // namespace

std::unique_ptr<Command> motifsCommand() { return std::make_unique<MotifsCommand>(); }

}  // namespace Gecode::Graphs::Cli
