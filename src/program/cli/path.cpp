#include <gecode/graph/bio/path.hh>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

class PathCommand : public Command {
 public:
  void declare(Declarations& options) override {
    constexpr int most = Int::Limits::max;
    options.file("NETWORK", file, "The network to search");
    options.text("--from", "NODES", request.from, "Where the path starts: a node, or a set such as type:gene");
    options.text("--to", "NODES", request.to, "Where the path ends");
    options.texts("--via", "NODES", request.via, "The path has this node, or one of this set; in any order");
    options.texts("--avoid", "NODES", request.avoid, "The path has none of these, such as class:currency");
    options.texts("--at-most", "N:NODES", request.atMost, "The path has at most N of these, such as 3:ec:2.7");
    options.integer("--max-length", "N", maxLength, 0, most, "The path has at most N edges");
    options.integer("--min-length", "N", minLength, 0, most, "The path has at least N edges");
    options.text(
        "--cost", "COST", costing.cost,
        "degree, unit, chemical or an attribute (default: degree with reactions, else the edge weights or unit)");
    options.flag("--through-controls", costing.throughControls,
                 "Let the path lead through catalyses and other controls");
    options.flag("--any", any, "Stop at the first path");
    options.integer("--best", "K", best, 1, most, "The K cheapest paths");
    options.flag("--all", all, "List all paths");
    options.flag("--count", count, "Count all paths");
    options.exclusive({"--any", "--best", "--all", "--count"});
    options.text("--queries", "TABLE", table, "Answer each row of a table with the columns from, to, via and avoid");
  }

  void run(Session& session) override {
    if (table.empty() && (request.from.empty() || request.to.empty()))
      throw InputError("path needs --from and --to, or --queries");
    if (minLength && maxLength && *minLength > *maxLength)
      throw InputError("--min-length is greater than --max-length");
    const PathNetwork network(session.read(file), costing);
    if (table.empty()) {
      const PathQuery query = completed(resolve(network.network(), request));
      using Rule = ShardJoin::Rule;
      const Rule rule = any ? Rule::First : all ? Rule::All : count ? Rule::Count : Rule::Best;
      return session.deliverShareable({rule, static_cast<std::uint64_t>(query.best)},
                                      [&](std::size_t, const SearchSettings& settings) {
                                        return std::make_unique<PathAnswer>(findPaths(network, query, settings));
                                      });
    }
    const std::vector<PathQuery> queries = readPathQueries(network.network(), table, request, session.readOptions());
    session.deliverBatch(queries.size(), [&](std::size_t index, const SearchSettings& settings) {
      return std::make_unique<PathAnswer>(findPaths(network, completed(queries[index]), settings));
    });
  }

 private:
  PathQuery completed(PathQuery query) const {
    using Goal = PathQuery::Goal;
    query.minLength = minLength;
    query.maxLength = maxLength;
    query.goal = any ? Goal::Any : all ? Goal::All : count ? Goal::Count : Goal::Best;
    query.best = best.value_or(1);
    return query;
  }

  std::string file, table;
  PathRequest request;
  PathNetwork::Options costing;
  std::optional<int> minLength, maxLength, best;
  bool any = false, all = false, count = false;
};

}  // namespace

std::unique_ptr<Command> pathCommand() { return std::make_unique<PathCommand>(); }

}  // namespace Gecode::Graphs::Cli
