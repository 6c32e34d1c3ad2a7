#include "program/flatzinc/model.hh"

#include <iostream>
#include <sstream>
#include <utility>

namespace Gecode::Graphs {

using namespace FlatZinc;

namespace {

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

}  // namespace

bool FlatZincModel::isListing(const FlatZincOptions& options) const {
  return method() == SAT && options.solutions() != -1 && options.solutions() != 1;
}

void FlatZincModel::postBranchers(const GraphGlobals& graphs, const std::vector<ModelRow>& rows, Printer& printer,
                                  FlatZincOptions& options) {
  Annotations search, others;
  if (solveAnnotations() != nullptr)
    for (AST::Node* annotation : solveAnnotations()->a)
      (isSearch(annotation) ? search : others).a.push_back(annotation);
  const bool ownSearch = !options.free() && !search.a.empty();
  // satisfy() also branches on variables that are not printed, and so would repeat solutions in a listing.
  const bool maySatisfy = !graphs.empty() && !isListing(options);
  // Over wide domains and without a graph, an LP mostly knows too little to beat Gecode's default.
  const bool mayMinimize =
      optVarIsInt() && (!graphs.empty() || options.free() || (!rows.empty() && areBinary(*this, rows)));
  const bool byRows = !ownSearch && (method() == SAT ? maySatisfy : mayMinimize);
  if (graphs.empty() && !byRows) return createBranchers(printer, solveAnnotations(), options, false, std::cerr);
  if (ownSearch) branchWithoutDefaults(search, printer, options);
  const unsigned nestedRelaxation = _lns;
  if (byRows) graphs.proposeFirst(*this);
  byRows ? branchWithRows(*this, rows) : graphs.branch();
  createBranchers(printer, &others, options, false, std::cerr);
  if (_lns == 0) _lns = nestedRelaxation;
}

/// createBranchers() ends with branchers for the objective and for all variables that are not defined by others. For
/// one call there seem to be none.
void FlatZincModel::branchWithoutDefaults(AST::Array& search, Printer& printer, FlatZincOptions& options) {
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

Search::Options FlatZincModel::engineOptions(const SearchRun& run, const FlatZincOptions& options) const {
  Search::Options engine = run.options();
  engine.c_d = options.c_d();
  engine.a_d = options.a_d();
  // A restart would find the same solutions again.
  if (options.restart() == RM_NONE || isListing(options)) return engine;
  // The first run ends at its first failure, so that a neighbourhood search begins at once.
  engine.cutoff = Search::Cutoff::append(Search::Cutoff::constant(0), 1, Driver::createCutoff(options));
  // What is refuted within a neighbourhood may hold outside it.
  engine.nogoods_limit = options.nogoods() && _lns == 0 ? options.nogoods_limit() : 0;
  return engine;
}

void FlatZincModel::search(SearchRun& run, const Printer& printer, const FlatZincOptions& options,
                           Transcript& transcript) {
#ifdef GECODE_HAS_FLOAT_VARS
  step = options.step();
#endif
  const double initTime = run.seconds();
  StatusStatistics atRoot;
  const unsigned propagators = status(atRoot) == SS_FAILED ? 0 : PropagatorGroup::all.size(*this);

  const long long wanted = options.solutions() != -1 ? options.solutions() : method() == SAT ? 1 : 0;
  const bool showEach = method() == SAT || options.allSolutions() || wanted != 0;
  long long solutions = 0;
  const auto visit = [&](Space& solution) {
    std::ostringstream text;
    static_cast<FlatZincSpace&>(solution).print(text, printer);
    transcript.add(text.str(), showEach);
    return ++solutions != wanted;
  };
  Search::Options engine = engineOptions(run, options);
  Search::FailStop failureLimit(options.fail());
  if (options.fail() > 0) engine.stop = &failureLimit;
  transcript.close(method() == SAT ? run.depthFirst(*this, visit, engine) : run.branchAndBound(*this, visit, engine));

  std::ostream& out = transcript.stream();
  if (options.mode() != SM_STAT) return;
  const auto line = [&out](const char* name, auto value) { out << "%%%mzn-stat: " << name << '=' << value << '\n'; };
  const Search::Statistics statistics = run.statistics();
  out << '\n';
  line("initTime", initTime);
  line("solveTime", run.seconds() - initTime);
  line("solutions", solutions);
  line("variables", intVarCount + boolVarCount + setVarCount);
  line("propagators", propagators);
  line("propagations", atRoot.propagate + statistics.propagate);
  line("nodes", statistics.node);
  line("failures", statistics.fail);
  line("restarts", statistics.restart);
  line("peakDepth", statistics.depth);
  out << "%%%mzn-stat-end\n\n" << std::flush;
}

}  // namespace Gecode::Graphs
