#include <chrono>
#include <fstream>
#include <iostream>
#include <memory>

#include "program/flatzinc/globals.hh"

namespace {

using namespace Gecode;
using namespace Gecode::FlatZinc;

/// Some of the solve item's annotations, which stay the model's.
struct Annotations : AST::Array {
  Annotations() : AST::Array(0) {}
  ~Annotations() override { a.clear(); }
};

bool isSearch(AST::Node* annotation) {
  for (const char* name : {"seq_search", "int_search", "bool_search", "set_search", "float_search", "int_assign"})
    if (annotation->isCall(name)) return true;
  return false;
}

class Model : public FlatZincSpace {
 public:
  using FlatZincSpace::FlatZincSpace;

  /// The model's own search, unless that is free; then the graph branchers; then Gecode's defaults for what is left.
  void postBranchers(const Graphs::GraphGlobals& graphs, Printer& printer, FlatZincOptions& options) {
    if (graphs.empty()) return createBranchers(printer, solveAnnotations(), options, false, std::cerr);
    Annotations search, others;
    if (solveAnnotations() != nullptr)
      for (AST::Node* annotation : solveAnnotations()->a)
        (isSearch(annotation) ? search : others).a.push_back(annotation);
    if (!options.free() && !search.a.empty()) branchWithoutDefaults(search, printer, options);
    const unsigned nestedRelaxation = _lns;
    graphs.branch();
    createBranchers(printer, &others, options, false, std::cerr);
    if (_lns == 0) _lns = nestedRelaxation;
  }

 private:
  /// createBranchers() ends with branchers for the objective and for all variables that are not defined by others. For
  /// one call there seem to be none.
  void branchWithoutDefaults(Annotations& search, Printer& printer, FlatZincOptions& options) {
    std::vector<std::vector<bool>*> flags{&iv_introduced, &bv_introduced, &sv_introduced};
#ifdef GECODE_HAS_FLOAT_VARS
    flags.push_back(&fv_introduced);
#endif
    std::vector<std::vector<bool>> saved(flags.size());
    for (std::size_t i = 0; i < flags.size(); i++)
      saved[i] = std::exchange(*flags[i], std::vector<bool>(flags[i]->size(), true));
    const Meth goal = std::exchange(_method, SAT);
    createBranchers(printer, &search, options, false, std::cerr);
    _method = goal;
    for (std::size_t i = 0; i < flags.size(); i++) *flags[i] = saved[i];
  }
};

/// Whether the time limit has passed; empty without a limit.
std::function<bool()> overtime(const FlatZincOptions& options) {
  if (options.time() == 0) return nullptr;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(options.time());
  return [deadline] { return std::chrono::steady_clock::now() > deadline; };
}

int solve(const std::string& file, FlatZincOptions& options, Support::Timer& timer) {
  Rnd random(static_cast<unsigned>(options.seed()));
  Printer printer;
  const auto model = std::make_unique<Model>(random);
  Graphs::GraphGlobals graphs;
  if ((file == "-" ? parse(std::cin, printer, std::cerr, model.get(), random)
                   : parse(file, printer, std::cerr, model.get(), random)) == nullptr)
    return EXIT_FAILURE;
  graphs.post(*model, overtime(options));
  model->postBranchers(graphs, printer, options);
  model->shrinkArrays(printer);

  std::ofstream output;
  if (options.output() != nullptr) {
    output.open(options.output());
    if (!output) throw Error(options.output(), "cannot be written");
  }
  model->run(output.is_open() ? output : std::cout, printer, options, timer);
  return EXIT_SUCCESS;
}

}  // namespace

int main(int argc, char* argv[]) {
  Support::Timer timer;
  timer.start();
  FlatZincOptions options("fzn-gecode-graph");
  options.parse(argc, argv);
  if (argc != 2) {
    std::cerr << "Usage: fzn-gecode-graph [options] MODEL.fzn\n       fzn-gecode-graph -help lists the options\n";
    return EXIT_FAILURE;
  }
  options.name(argv[1]);
  try {
    return solve(argv[1], options, timer);
  } catch (const Error& error) {
    std::cerr << "Error: " << error.toString() << '\n';
  } catch (const AST::TypeError& error) {
    std::cerr << "Error: " << error.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
  }
  return EXIT_FAILURE;
}
