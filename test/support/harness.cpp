#include <gtest/gtest.h>

#include <optional>
#include <sstream>

#include "engines.hh"
#include "instances.hh"

namespace Testing {

using namespace Gecode;

namespace {

constexpr long mostAssignments = 2500, mostReifiedAssignments = 200;
constexpr std::size_t mostSolutionsSearched = 60;
constexpr int divesPerTrial = 3, instancesPerParallelSearch = 40;

struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One place of an assignment: a node or an edge of a graph variable, or an integer variable.
struct Slot {
  enum class Kind { Node, Edge, Int } kind;
  int variable, index;
  std::vector<int> values;
};
using Row = std::vector<int>;
using Rows = std::vector<Row>;

class Domains : public Space {
 public:
  Domains() = default;
  Domains(Domains& other) : Space(other) {
    graphs.update(*this, other.graphs);
    ints.update(*this, other.ints);
  }
  void constrain(const Space& best) override {
    const int last = ints.size() - 1;
    rel(*this, ints[last], IRT_LE, static_cast<const Domains&>(best).ints[last].val());
  }

  bool allows(const Slot& slot, int value) const {
    if (slot.kind == Slot::Kind::Int) return ints[slot.variable].in(value);
    const Subgraph bound = value == 1 ? graphs[slot.variable].lub() : graphs[slot.variable].glb();
    return (slot.kind == Slot::Kind::Node ? bound.hasNode(slot.index) : bound.hasEdge(slot.index)) == (value == 1);
  }
  void remove(const Slot& slot, int value) {
    if (failed()) return;
    if (slot.kind == Slot::Kind::Int) return rel(*this, ints[slot.variable], IRT_NQ, value);
    GraphView x(graphs[slot.variable]);
    const auto change = slot.kind == Slot::Kind::Node
                            ? (value == 1 ? &GraphView::excludeNode : &GraphView::includeNode)
                            : (value == 1 ? &GraphView::excludeEdge : &GraphView::includeEdge);
    if (me_failed((x.*change)(*this, slot.index))) fail();
  }
  std::string text() const {
    std::ostringstream out;
    out << graphs << " " << ints;
    return out.str();
  }

  GraphVarArray graphs;
  /// The constraint's own, then the result or the control variable.
  IntVarArray ints;
};
using Model = Searchable<Domains>;

std::unique_ptr<Model> cloned(const Model& model) { return std::unique_ptr<Model>(static_cast<Model*>(model.clone())); }

/// One constraint on one instance, plain or in one mode of reification.
class Trial {
 public:
  Trial(const Instance& instance, const Constraint& constraint, std::optional<ReifyMode> mode, unsigned seed)
      : instance(instance), constraint(constraint), mode(mode), state(seed) {}

  /// Returns the number of solutions.
  std::size_t run(bool parallel) {
    layOutSlots();
    while (!forEachAssignment([] {}, mode ? mostReifiedAssignments : mostAssignments)) fixRandomSlot();
    solveByBruteForce();
    for (int i = 0; i < divesPerTrial; i++) dive();
    search(parallel);
    return solutions.size();
  }

  std::string history;

 private:
  int below(std::size_t bound) { return nextNumber(state, 0, static_cast<int>(bound) - 1); }
  bool oneIn(int cases) { return below(cases) == 0; }

  void layOutSlots() {
    for (int i = 0; i < constraint.graphVariables; i++) {
      const bool same = i > 0 && oneIn(8);
      graphOf.push_back(same ? graphOf[below(i)] : graphCount++);
      if (same) continue;
      for (const int node : membersOf(instance.nodes())) slots.push_back({Slot::Kind::Node, graphOf[i], node, {0, 1}});
      for (const int edge : membersOf(instance.edges())) slots.push_back({Slot::Kind::Edge, graphOf[i], edge, {0, 1}});
    }
    firstInt = static_cast<int>(slots.size());
    for (std::size_t i = 0; i < constraint.ints.size(); i++) {
      const bool same = i > 0 && membersOf(constraint.ints[i]) == membersOf(constraint.ints[i - 1]) && oneIn(8);
      if (!same) addInt(membersOf(constraint.ints[i]));
      intOf.push_back(intCount() - 1);
    }
    shared = graphCount < constraint.graphVariables || intCount() < static_cast<int>(intOf.size());
    for (int i = 0; i < graphCount; i++) {
      nodeSets.emplace_back(instance.graph().nodeCount());
      edgeSets.emplace_back(instance.graph().edgeCount());
    }
  }
  int intCount() const { return static_cast<int>(slots.size()) - firstInt; }
  void addInt(std::vector<int> values) { slots.push_back({Slot::Kind::Int, intCount(), 0, std::move(values)}); }

  /// Favours requiring nodes and narrowing integers, which keeps the graph's structure.
  void fixRandomSlot() {
    Slot& slot = slots[below(slots.size())];
    if (slot.values.size() < 2 || (slot.kind == Slot::Kind::Edge && !oneIn(3))) return;
    const std::vector<int> before = slot.values;
    slot.values.erase(slot.values.begin() + (slot.kind == Slot::Kind::Node && !oneIn(6) ? 0 : below(before.size())));
    if (forEachAssignment([] {}, 0)) slot.values = before;
  }

  /// Visits each assignment in `row` and the bitsets. Gives up, with false, if there are more than `limit`.
  bool forEachAssignment(const std::function<void()>& visit, long limit) {
    row.assign(slots.size(), 0);
    return extend(0, visit, limit);
  }
  bool extend(std::size_t at, const std::function<void()>& visit, long& limit) {
    if (at == slots.size()) {
      visit();
      return limit-- > 0;
    }
    const Slot& slot = slots[at];
    for (const int value : slot.values) {
      row[at] = value;
      if (slot.kind != Slot::Kind::Int) {
        Graphs::Bitset& nodes = nodeSets[slot.variable];
        Graphs::Bitset& set = slot.kind == Slot::Kind::Node ? nodes : edgeSets[slot.variable];
        if (value == 1 && slot.kind == Slot::Kind::Edge &&
            !(nodes.contains(instance.graph().source(slot.index)) &&
              nodes.contains(instance.graph().target(slot.index))))
          continue;
        value == 1 ? set.add(slot.index) : set.remove(slot.index);
      }
      if (!extend(at + 1, visit, limit)) return false;
    }
    return true;
  }

  void solveByBruteForce() {
    Values values{{}, std::vector<int>(intOf.size())};
    for (const int i : graphOf) values.graphs.emplace_back(instance.graph().topology(), nodeSets[i], edgeSets[i]);
    std::vector<int> last{0, 1};
    const auto accept = [&](int value) {
      solutions.push_back(row);
      if (mode || constraint.result) solutions.back().push_back(value);
    };
    forEachAssignment(
        [&] {
          for (std::size_t i = 0; i < intOf.size(); i++) values.ints[i] = row[firstInt + intOf[i]];
          const bool holds = !constraint.holds || constraint.holds(values);
          if (mode) {
            if (!holds || *mode == RM_IMP) accept(0);
            if (holds || *mode == RM_PMI) accept(1);
          } else if (holds) {
            const long long result = constraint.result ? constraint.result(values) : 0;
            if (!Int::Limits::valid(result)) return;
            accept(static_cast<int>(result));
            for (int offset = -1; offset <= 1; offset++)
              if (constraint.result && Int::Limits::valid(result + offset)) last.push_back(result + offset);
          }
        },
        mostAssignments);
    if (mode || constraint.result) addInt(membersOf(setOf(last)));
    std::sort(solutions.begin(), solutions.end());
  }

  Variables variablesOf(const Model& model) const {
    Variables variables;
    for (const int i : graphOf) variables.graphs.push_back(model.graphs[i]);
    for (const int i : intOf) variables.ints.push_back(model.ints[i]);
    if (constraint.result) variables.result = model.ints[intCount() - 1];
    return variables;
  }
  void post(Model& model) const {
    if (!mode) return constraint.post(model, variablesOf(model));
    const BoolVar control(model, 0, 1);
    channel(model, control, model.ints[intCount() - 1]);
    constraint.postReified(model, variablesOf(model), Reify(control, *mode));
  }

  /// The domains of the slots, without the constraint.
  std::unique_ptr<Model> freshModel() {
    auto model = std::make_unique<Model>();
    model->graphs = GraphVarArray(*model, graphCount, instance.graph());
    model->ints = IntVarArray(*model, intCount());
    const int padding = instance.graph().nodeCount() - static_cast<int>(instance.nodes().size());
    for (int i = 0; i < graphCount; i++)
      for (int node = 0; node < padding; node++) model->remove({Slot::Kind::Node, i, node, {}}, 1);
    for (const Slot& slot : slots) {
      if (slot.kind == Slot::Kind::Int)
        model->ints[slot.variable] = IntVar(*model, setOf(slot.values));
      else if (slot.values.size() == 1)
        model->remove(slot, 1 - slot.values[0]);
    }
    return model;
  }

  std::vector<int> valuesLeft(const Model& model, const Slot& slot) const {
    std::vector<int> left;
    for (const int value : slot.values)
      if (model.allows(slot, value)) left.push_back(value);
    return left;
  }

  /// Narrows an open slot, keeping `guide` if there is one, and drops the rows that this rules out. Returns false if
  /// everything is assigned.
  bool narrow(Model& model, Rows& rows, const Row* guide) {
    std::vector<int> open;
    for (std::size_t i = 0; i < slots.size(); i++)
      if (valuesLeft(model, slots[i]).size() > 1) open.push_back(static_cast<int>(i));
    if (open.empty()) return false;
    // Bounds on a cost or a control variable matter most while the graph is still open.
    const int at = slots[open.back()].kind == Slot::Kind::Int && oneIn(4) ? open.back() : open[below(open.size())];
    const std::vector<int> left = valuesLeft(model, slots[at]);
    const int pivot = guide != nullptr ? (*guide)[at] : left[below(left.size())];
    const bool cutAbove = pivot <= left.front() || (pivot < left.back() && !oneIn(3)), holes = oneIn(5);
    const auto removed = [&](int value) {
      return holes ? value != pivot && (value == left.front() || value == left.back() || (value ^ pivot) % 2 != 0)
                   : (cutAbove ? value > pivot : value < pivot);
    };
    for (const int value : left)
      if (removed(value)) model.remove(slots[at], value);
    rows.erase(std::remove_if(rows.begin(), rows.end(), [&](const Row& r) { return removed(r[at]); }), rows.end());
    return true;
  }

  std::string name(std::size_t at, int value) const {
    const Slot& slot = slots[at];
    if (slot.kind == Slot::Kind::Int) return "int" + std::to_string(slot.variable) + "=" + std::to_string(value);
    return "graph" + std::to_string(slot.variable) + (slot.kind == Slot::Kind::Node ? ".node" : ".edge") +
           std::to_string(slot.index) + (value == 1 ? "" : " out");
  }
  std::string describe(const Row& solution) const {
    std::string text;
    for (std::size_t at = 0; at < slots.size(); at++)
      if (solution[at] != 0 || slots[at].kind == Slot::Kind::Int) text += " " + name(at, solution[at]);
    return "{" + text + " }";
  }

  /// Propagates and compares with `rows`, the solutions within the domains. Returns whether the space lives.
  bool checkFixpoint(Model& model, const Rows& rows) {
    if (model.status() == SS_FAILED) {
      if (!rows.empty()) throw Fault("fails in spite of the solution " + describe(rows[0]));
      return false;
    }
    const bool complete = !shared && (mode ? constraint.completeReified : constraint.complete);
    if (complete && rows.empty()) throw Fault("not complete: no solution is left in " + model.text());
    for (std::size_t at = 0; at < slots.size(); at++) {
      std::vector<int> unsupported = valuesLeft(model, slots[at]);
      for (const Row& solution : rows) {
        if (!model.allows(slots[at], solution[at]))
          throw Fault("prunes " + name(at, solution[at]) + " and so the solution " + describe(solution));
        unsupported.erase(std::remove(unsupported.begin(), unsupported.end(), solution[at]), unsupported.end());
      }
      const bool last = at + 1 == slots.size() && (mode || constraint.result);
      const bool claimed = slots[at].kind != Slot::Kind::Int || (last ? mode.has_value() : constraint.completeOnInts);
      if (complete && claimed && !unsupported.empty())
        throw Fault("not complete: no solution has " + name(at, unsupported[0]) + " in " + model.text());
    }
    if (constraint.stableFixpoint && oneIn(2)) checkPostingAgain(model);
    return true;
  }

  void checkPostingAgain(const Model& model) const {
    const std::unique_ptr<Model> again = cloned(model);
    post(*again);
    bool same = again->status() != SS_FAILED;
    for (int i = 0; same && i < graphCount; i++)
      same = again->graphs[i].undecidedCount() == model.graphs[i].undecidedCount();
    for (int i = 0; same && i < intCount(); i++) same = again->ints[i].size() == model.ints[i].size();
    if (!same)
      throw Fault("no fixpoint: posting again turns " + model.text() + " into " +
                  (again->failed() ? "a failure" : again->text()));
  }

  /// Narrows the domains step by step, before and after posting, until failure or assignment. It runs twice on a
  /// fault, since printing every step would cost more than the checks.
  void dive() {
    const unsigned long long start = state;
    try {
      diveOnce(false);
    } catch (const Fault&) {
      state = start;
      diveOnce(true);
      throw;
    }
  }
  void diveOnce(bool recording) {
    Rows rows = solutions;
    const Row* guide = rows.empty() || oneIn(3) ? nullptr : &solutions[below(solutions.size())];
    std::unique_ptr<Model> model = freshModel();
    for (int steps = oneIn(2) ? 0 : below(slots.size() + 1); steps > 0; steps--) narrow(*model, rows, guide);
    if (recording) history = "posted on " + model->text();
    post(*model);
    while (checkFixpoint(*model, rows)) {
      if (oneIn(3)) model = cloned(*model);
      if (!narrow(*model, rows, guide)) {
        if (rows.empty()) throw Fault("accepts " + model->text());
        if (PropagatorGroup::all.size(*model) > 0) throw Fault("not subsumed on " + model->text());
        return;
      }
      while (oneIn(3) && !model->failed() && narrow(*model, rows, guide)) continue;
      if (recording) history += "\nnarrowed to " + model->text();
    }
  }

  void search(bool parallel) {
    Rows rows = solutions;
    const std::unique_ptr<Model> model = freshModel();
    if (!rows.empty())
      for (const Row& guide = solutions[below(solutions.size())]; rows.size() > mostSolutionsSearched;)
        narrow(*model, rows, &guide);
    history = "searched from " + model->text();
    post(*model);
    if (model->status() == SS_FAILED) return compare({}, rows, "propagation");
    compare(oneIn(2) ? Engine::Copying : Engine::Recomputing, *branched(*model, false), rows);
    const bool own = constraint.branch && !mode;
    if (own) {
      history += " with the constraint's brancher";
      compare(Engine::Recomputing, *branched(*model, true), rows);
      Rows found;
      solveThroughArchives(*branched(*model, true), found);
      compare(found, rows, "search through archives");
    }
    if (parallel) compare(Engine::Threads, *branched(*model, own), rows);
    // One further engine for each trial: all of them would triple the time.
    constexpr Engine further[] = {Engine::Discrepancies, Engine::Restarts, Engine::Portfolio, Engine::Discrepancies};
    const Engine engine = further[below(std::size(further))];
    if (engine != Engine::Discrepancies && constraint.result && oneIn(2))
      compareOptimum(engine, *branched(*model, own), rows);
    else if (engine != Engine::Discrepancies || constraint.repeatableTree)
      compare(engine, *branched(*model, own), rows);
  }

  std::unique_ptr<Model> branched(const Model& root, bool own) {
    std::unique_ptr<Model> model = cloned(root);
    if (own) constraint.branch(*model, variablesOf(*model));
    // Gecode's own split overflows on the largest integers.
    const bool small = std::all_of(model->ints.begin(), model->ints.end(),
                                   [](const IntVar& i) { return std::max(-i.min(), i.max()) < Int::Limits::max / 2; });
    if (!own && small && oneIn(3)) branch(*model, model->ints, INT_VAR_NONE(), INT_VAL_SPLIT_MIN());
    if (!own || !constraint.branchAssignsGraphs)
      for (int i = graphCount - 1; i >= 0; i--) branchRandomly(*model, model->graphs[i], below(1000));
    branch(*model, model->ints, INT_VAR_NONE(), INT_VAL_MIN());
    return model;
  }

  Row rowOf(const Model& leaf) const {
    if (!leaf.graphs.assigned()) throw Fault("the brancher stops at " + leaf.text());
    Row values;
    for (const Slot& slot : slots)
      values.push_back(slot.kind == Slot::Kind::Int ? leaf.ints[slot.variable].val() : leaf.allows(slot, 1));
    return values;
  }
  Rows solve(Engine engine, Model& root) const {
    Rows found;
    runEngine(engine, root, root.optimising, [&](Space& leaf) { found.push_back(rowOf(static_cast<Model&>(leaf))); });
    return found;
  }
  void compare(Engine engine, Model& root, const Rows& expected) const {
    Rows found = solve(engine, root);
    if (engine == Engine::Restarts || engine == Engine::Portfolio) {
      std::sort(found.begin(), found.end());
      found.erase(std::unique(found.begin(), found.end()), found.end());
    }
    compare(found, expected, nameOf(engine));
  }
  void compareOptimum(Engine engine, Model& root, const Rows& rows) const {
    root.optimising = true;
    const Rows found = solve(engine, root);
    const std::string method = nameOf(engine) + std::string(", minimising,");
    for (const Row& solution : found)
      if (!std::binary_search(rows.begin(), rows.end(), solution))
        throw Fault(method + " gives the wrong solution " + describe(solution));
    for (const Row& solution : rows)
      if (found.empty() || solution.back() < found.back().back())
        throw Fault(method + " misses the better solution " + describe(solution));
  }
  void solveThroughArchives(Model& model, Rows& found) const {
    const SpaceStatus status = model.status();
    if (status == SS_SOLVED) found.push_back(rowOf(model));
    if (status != SS_BRANCH) return;
    const std::unique_ptr<const Choice> choice(model.choice());
    for (unsigned alternative = 0; alternative < choice->alternatives(); alternative++) {
      Archive archive;
      choice->archive(archive);
      const std::unique_ptr<Model> child = cloned(model);
      child->commit(*std::unique_ptr<const Choice>(child->choice(archive)), alternative);
      solveThroughArchives(*child, found);
    }
  }
  void compare(Rows found, const Rows& expected, const std::string& method) const {
    std::sort(found.begin(), found.end());
    const auto [extra, missing] = std::mismatch(found.begin(), found.end(), expected.begin(), expected.end());
    if (extra != found.end() && (missing == expected.end() || *extra < *missing))
      throw Fault(method + " gives the wrong or repeated solution " + describe(*extra));
    if (missing != expected.end()) throw Fault(method + " misses the solution " + describe(*missing));
  }

  const Instance& instance;
  const Constraint& constraint;
  std::optional<ReifyMode> mode;
  unsigned long long state;

  std::vector<Slot> slots;
  /// For each argument of the constraint, the model's variable.
  std::vector<int> graphOf, intOf;
  int graphCount = 0, firstInt = 0;
  bool shared = false;
  Row row;
  std::vector<Graphs::Bitset> nodeSets, edgeSets;
  Rows solutions;
};

}  // namespace

void checkConstraint(const std::function<Constraint(Instance&)>& define, const Coverage& coverage) {
  constexpr ReifyMode modes[] = {RM_EQV, RM_IMP, RM_PMI};
  constexpr const char* modeNames[] = {"RM_EQV", "RM_IMP", "RM_PMI"};
  std::vector<Instance> instances = instancesFor(coverage);
  std::size_t solutions = 0;
  for (unsigned i = 0; i < instances.size(); i++) {
    const Constraint constraint = define(instances[i]);
    ASSERT_FALSE(constraint.result && constraint.postReified) << "a reified constraint needs plain `ints`";
    for (const bool reified : {false, true}) {
      if (reified ? !constraint.postReified : !constraint.post) continue;
      Trial trial(instances[i], constraint, reified ? std::optional(modes[i % 3]) : std::nullopt, 2 * i + reified);
      try {
        solutions += trial.run((instances.size() - 1 - i) % instancesPerParallelSearch == 0);
      } catch (const std::exception& fault) {
        FAIL() << fault.what() << "\n"
               << (reified ? modeNames[i % 3] : "not reified") << ", " << instances[i].description() << "\n"
               << trial.history;
      }
    }
  }
  EXPECT_GT(solutions, 0U) << "the constraint never holds, so little was tested";
}

}  // namespace Testing
