// Decides or counts one match in a model of a modeller's own, and prints the answer as gecode-graph does, with the
// processor's seconds for posting and searching.

#include <ctime>
#include <gecode/graph/bio/match.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/search.hh>
#include <iostream>

using namespace Gecode;

namespace {

class OwnModel : public MatchModel {
 public:
  OwnModel(const Network& pattern, const Network& target, const MatchQuery& query, const std::string& way)
      : MatchModel(pattern, target, query, false) {
    if (way == "channel" || way == "integers") {
      integers = IntVarArray(*this, map().nodeCount(), 0, target.nodeCount() - 1);
      channel(*this, map(), integers);
    }
    if (way == "integers")
      branch(*this, integers, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
    else if (way == "smallest")
      branch(*this, map(), MAP_NODE_SIZE_MIN());
    else if (way == "degree")
      branch(*this, map(), MAP_NODE_SIZE_MIN(), MAP_VAL_DEGREE_MAX());
    else
      query.goal == MatchQuery::Goal::Count ? addCounter() : addBrancher();
  }
  OwnModel(OwnModel& other) : MatchModel(other) { integers.update(*this, other.integers); }
  Space* copy() override { return new OwnModel(*this); }

 private:
  IntVarArray integers;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 8) {
    std::cerr << "usage: bench-match-modeller default|channel|smallest|degree|integers PATTERN TARGET FORMAT INDUCED "
                 "decide|count SECONDS\n";
    return 2;
  }
  const std::vector<std::string> words(argv, argv + argc);
  ReadOptions reading;
  reading.format = words[4];
  const Network pattern = readNetwork(words[2], reading), target = readNetwork(words[3], reading);
  MatchQuery query;
  query.induced = words[5] == "1";
  const bool counting = words[6] == "count";
  if (counting) query.goal = MatchQuery::Goal::Count;

  const std::clock_t start = std::clock();
  SearchSettings settings;
  settings.timeLimit = std::stod(words[7]);
  SearchRun run(settings);
  OwnModel root(pattern, target, query, words[1]);
  std::uint64_t count = 0;
  const bool exhausted = run.depthFirst(root, [&](Space& solution) {
    count += static_cast<OwnModel&>(solution).multiplicity();
    return counting;
  });
  const SearchOutcome outcome = run.finish(exhausted, count, SearchStatus::Complete);
  std::cout << R"({"status":")" << statusName(outcome.status) << R"(","count":)" << count << R"(,"seconds":)"
            << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC << "}\n";
}
