#include <csignal>
#include <filesystem>
#include <iostream>
#include <memory>

#include "program/flatzinc/model.hh"
#include "program/flatzinc/repairs.hh"

namespace {

using namespace Gecode;
using namespace Gecode::FlatZinc;

std::atomic<bool> interrupted{false};

SearchSettings settingsOf(const FlatZincOptions& options) {
  SearchSettings settings;
  if (options.time() > 0) settings.timeLimit = options.time() / 1000.0;
  if (options.node() > 0) settings.nodeLimit = options.node();
  Search::Options threads;
  threads.threads = options.threads();
  settings.threads = static_cast<unsigned>(threads.expand().threads);
  settings.interrupt = &interrupted;
  return settings;
}

/// Gist and the profiler are in Gecode's own search.
bool isInteractive(const FlatZincOptions& options) {
  return options.mode() != SM_SOLUTION && options.mode() != SM_STAT;
}

int solve(const std::string& file, FlatZincOptions& options) {
  const std::string output = options.output() != nullptr ? options.output() : "";
  if (std::error_code absent; std::filesystem::equivalent(file, output, absent))
    throw Error(output, "the output would overwrite the model");
  if (isInteractive(options) && options.nogoods()) throw Error("-nogoods", "not offered in this mode");
  const auto interrupt = [](int) { interrupted = true; };
  std::signal(SIGTERM, interrupt);
  if (options.interrupt()) std::signal(SIGINT, interrupt);
  Support::Timer timer;
  timer.start();
  SearchRun run(settingsOf(options));
  const StopScope scope(run.token());
  Graphs::Transcript transcript(output, run.token());

  Rnd random(static_cast<unsigned>(options.seed()));
  Printer printer;
  const auto model = std::make_unique<Graphs::FlatZincModel>(random);
  Graphs::repairRegistry();
  Graphs::recordRows();
  Graphs::GraphGlobals graphs;
  if ((file == "-" ? parse(std::cin, printer, std::cerr, model.get(), random)
                   : parse(file, printer, std::cerr, model.get(), random)) == nullptr)
    return EXIT_FAILURE;
  const std::vector<Graphs::ModelRow> rows = Graphs::takeRows(*model);
  graphs.post(*model, rows);
  model->postBranchers(graphs, rows, printer, options);
  model->shrinkArrays(printer);

  std::ostream& out = transcript.stream();
  if (isInteractive(options)) {
    transcript.leaveToCaller();
    std::signal(SIGTERM, SIG_DFL);
    std::signal(SIGINT, SIG_DFL);
    model->run(out, printer, options, timer);
  } else {
    model->search(run, printer, options, transcript);
  }
  return EXIT_SUCCESS;
}

}  // namespace

int main(int argc, char* argv[]) {
  FlatZincOptions options("fzn-gecode-graph");
  options.parse(argc, argv);
  if (argc != 2) {
    std::cerr << "Usage: fzn-gecode-graph [options] MODEL.fzn\n       fzn-gecode-graph -help lists the options\n";
    return EXIT_FAILURE;
  }
  options.name(argv[1]);
  try {
    return solve(argv[1], options);
  } catch (const Error& error) {
    std::cerr << "Error: " << error.toString() << '\n';
  } catch (const AST::TypeError& error) {
    std::cerr << "Error: " << error.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
  }
  return EXIT_FAILURE;
}
