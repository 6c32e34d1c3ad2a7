#include <climits>
#include <gecode/graph/bio/match.hh>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

/// In the order of MatchFilter.
const std::vector<std::string> filterNames{"auto", "alldiff", "c2", "c3", "c4", "c5", "lad"};

class MatchCommand : public Command {
 public:
  void declare(Declarations& options) override {
    options.file("PATTERN", patternFile, "The network to look for");
    options.files("TARGET", targetFiles, "The network to look in; several are ranked");
    options.flag("--induced", query.induced, "Allow no edges among the images but those of the pattern");
    options.flag("--all", all, "List all matches");
    options.flag("--count", count, "Count all matches");
    options.flag("--once", query.once, "Take each occurrence once, not once per symmetry of the pattern");
    options.texts("--pin", "NODE=IMAGE", pins, "Map this pattern node to this target node");
    options.integer("--missing", "K", query.missing, 0, INT_MAX,
                    "Find the best match with at most K nodes and edges missing");
    options.integer("--missing-nodes", "K", query.missingNodes, 0, INT_MAX, "Let at most K nodes be missing");
    options.integer("--missing-edges", "K", query.missingEdges, 0, INT_MAX, "Let at most K edges be missing");
    options.texts("--node-label", "ATTRIBUTE", nodeKeys, "Compare this attribute of nodes (default: label)");
    options.texts("--edge-label", "ATTRIBUTE", edgeKeys, "Compare this attribute of edges (default: label)");
    options.flag("--ignore-labels", ignoreLabels, "Compare no types, and no attributes but those named");
    options.flag("--no-rank", noRank, "Answer for each target in turn, without ranking them");
    options.choice("--filter", filterNames, filter, "How the search prunes");
    options.integer("--radius", "K", radius, 1, INT_MAX, "The steps that --filter c5 looks (default: 2)");
    options.choice("--all-different", {"value", "counting", "matching"}, allDifferent,
                   "How hard images are kept distinct");
    options.exclusive({"--all", "--count"});
  }

  void run(Session& session) override {
    completeQuery();
    pattern = session.read(patternFile);
    checkKeys(nodeKeys, "node", pattern.nodeCount(), &Network::attribute);
    checkKeys(edgeKeys, "edge", pattern.edgeCount(), &Network::edgeAttribute);
    targetFiles.size() == 1 ? matchOneTarget(session) : matchEachTarget(session);
  }

 private:
  void matchOneTarget(Session& session) const {
    using Rule = ShardJoin::Rule;
    const Network target = session.read(targetFiles[0]);
    const Rule rule = all ? Rule::All : count ? Rule::Count : query.inexact() ? Rule::Best : Rule::First;
    session.deliverShareable({rule, 1}, [&](std::size_t, const SearchSettings& settings) {
      return std::make_unique<MatchAnswer>(findMatches(pattern, target, queryFor(target), settings));
    });
  }

  void matchEachTarget(Session& session) const {
    const std::optional<Shard> shard = session.shard();

    std::vector<Network> targets(targetFiles.size());
    std::vector<MatchQuery> queries(targetFiles.size());
    for (std::size_t index = 0; index < targets.size(); index++) {
      if (shard && !shard->owns(index)) continue;
      targets[index] = session.read(targetFiles[index]);
      try {
        queries[index] = queryFor(targets[index]);
      } catch (const InputError& error) {
        throw InputError(targetFiles[index], 0, error.what());
      }
    }
    const auto row = [&](std::size_t index, const SearchSettings& settings) {
      auto answer = std::make_unique<MatchAnswer>(findMatches(pattern, targets[index], queries[index], settings));
      answer->targetName = targetFiles[index];
      return answer;
    };
    if (noRank || shard)
      return session.deliverBatch(targets.size(), row, noRank ? ShardJoin::Rule::Rows : ShardJoin::Rule::Ranked);
    std::vector<MatchAnswer> answers;
    session.runBatch(targets.size(), row, [&](Answer& answer, std::size_t) {
      answers.push_back(std::move(static_cast<MatchAnswer&>(answer)));
      return true;
    });
    // After Ctrl-C the others end at once, and rank as undecided.
    while (answers.size() < targets.size()) answers.push_back(std::move(*row(answers.size(), session.settings())));
    session.deliver(MatchRanking(std::move(answers)));
  }

  void completeQuery() {
    query.goal = all ? MatchQuery::Goal::All : count ? MatchQuery::Goal::Count : MatchQuery::Goal::Any;
    query.filter =
        static_cast<MatchFilter>(std::find(filterNames.begin(), filterNames.end(), filter) - filterNames.begin());
    if (radius && query.filter != MatchFilter::C5) throw InputError("--radius needs --filter c5");
    query.radius = radius.value_or(query.radius);
    if (!allDifferent.empty())
      query.allDifferent = allDifferent == "value" ? IPL_VAL : allDifferent == "counting" ? IPL_BND : IPL_DOM;
    query.types = !ignoreLabels;
    if (ignoreLabels || !nodeKeys.empty()) query.nodeKeys = nodeKeys;
    if (ignoreLabels || !edgeKeys.empty()) query.edgeKeys = edgeKeys;
  }

  /// A misspelt attribute would silently match everything.
  void checkKeys(const std::vector<std::string>& keys, const char* kind, int items,
                 std::string_view (Network::*attribute)(int, std::string_view) const) const {
    for (const std::string& key : keys) {
      int item = 0;
      while (item < items && (pattern.*attribute)(item, key).empty()) item++;
      if (item == items) throw InputError(patternFile, 0, std::string("no ") + kind + " has the attribute " + key);
    }
  }

  MatchQuery queryFor(const Network& target) const {
    MatchQuery pinned = query;
    for (const std::string& pin : pins) {
      // Ids may hold '=' themselves, so the first split that gives a pattern id is preferred.
      const std::size_t first = pin.find('=');
      if (first == std::string::npos) throw InputError("--pin " + pin + ": expected NODE=IMAGE");
      std::size_t split = first;
      while (split != std::string::npos && pattern.nodeWithId(pin.substr(0, split)) < 0)
        split = pin.find('=', split + 1);
      if (split == std::string::npos) split = first;
      pinned.pins.emplace_back(pattern.find(pin.substr(0, split)), target.find(pin.substr(split + 1)));
    }
    return pinned;
  }

  std::string patternFile, filter = "auto", allDifferent;
  std::vector<std::string> targetFiles, pins, nodeKeys, edgeKeys;
  bool all = false, count = false, ignoreLabels = false, noRank = false;
  std::optional<int> radius;
  MatchQuery query;
  Network pattern;
};

}  // namespace

std::unique_ptr<Command> matchCommand() { return std::make_unique<MatchCommand>(); }

}  // namespace Gecode::Graphs::Cli
