#include <gecode/graph/bio/extract.hh>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

class ExtractCommand : public Command {
 public:
  void declare(Declarations& options) override {
    options.file("NETWORK", file, "The network; the terminals of an STP file count as --node");
    options.texts("--node", "NODES", request.nodes, "A node to hold, or a set such as ec:2.7.1, all of which to hold");
    options.texts("--avoid", "NODES", request.avoid, "A node or a set to leave out, such as class:currency");
    options.text("--from", "NODE", request.from, "Follow direction: every node is reached from this one");
    options.text("--cost", "COST", cost,
                 "degree, unit, chemical or an attribute; by default degree if there are reactions, else edge weights");
    options.choice("--closure", {"none", "participants", "controls"}, closure,
                   "What a reaction brings and pays for: its substrates and products, or also its controls");
    options.flag("--through-controls", throughControls, "Let controls, and so shared genes, join nodes");
  }

  void run(Session& session) override {
    using Closure = ExtractQuery::Closure;
    const Network network = session.read(file);
    ExtractQuery query = resolve(network, request);
    query.cost = cost;
    query.closure = closure == "controls"       ? Closure::Controls
                    : closure == "participants" ? Closure::Participants
                                                : Closure::None;
    query.throughControls = throughControls;
    session.deliverShareable({ShardJoin::Rule::Best, 1}, [&](std::size_t, const SearchSettings& settings) {
      return std::make_unique<ExtractAnswer>(extract(network, query, settings));
    });
  }

 private:
  std::string file, cost, closure = "none";
  ExtractRequest request;
  bool throughControls = false;
};

}  // namespace

std::unique_ptr<Command> extractCommand() { return std::make_unique<ExtractCommand>(); }

}  // namespace Gecode::Graphs::Cli
