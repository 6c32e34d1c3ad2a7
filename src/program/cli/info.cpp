#include <gecode/graph/bio/info.hh>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

class InfoCommand : public Command {
 public:
  void declare(Declarations& options) override { options.file("NETWORK", file, "The network to describe"); }

  void run(Session& session) override {
    const Network network = session.read(file);
    session.omitInterpretations();
    session.deliver(describeNetwork(network));
  }

 private:
  std::string file;
};

}  // namespace

std::unique_ptr<Command> infoCommand() { return std::make_unique<InfoCommand>(); }

}  // namespace Gecode::Graphs::Cli
