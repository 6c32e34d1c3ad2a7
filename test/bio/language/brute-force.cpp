/// Seeded random queries on tiny networks with reversible reactions, against the words' definitions.

#include <gmock/gmock.h>

#include <gecode/graph/bio/language.hh>
#include <map>
#include <random>

#include "core/tree/definitions.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Graphs::Bitset;

/// The values of `graph P, Q; node u`.
struct World {
  Subgraph graphs[2];
  int u;
};

template <class Result>
struct Phrase {
  std::string text;
  std::function<Result(const World&)> value;
};

class Writer {
 public:
  Writer(const Network& network, unsigned seed) : network(network), random(seed) {}

  int upTo(int count) { return static_cast<int>(random() % count); }

  Phrase<bool> condition(int depth) {
    if (depth == 0 || upTo(3) > 0) return atom();
    const Phrase<bool> a = condition(depth - 1), b = condition(depth - 1);
    switch (upTo(4)) {
      case 0: return {"not (" + a.text + ")", [=](const World& w) { return !a.value(w); }};
      case 1: return {"(" + a.text + ") or (" + b.text + ")", [=](const World& w) { return a.value(w) || b.value(w); }};
      case 2:
        return {"(" + a.text + ") and (" + b.text + ")", [=](const World& w) { return a.value(w) && b.value(w); }};
      default:
        return {"(" + a.text + ") implies (" + b.text + ")", [=](const World& w) { return !a.value(w) || b.value(w); }};
    }
  }

  Phrase<bool> shape(int g) {
    const Phrase<int> a = node(), b = node();
    const std::string x = nameOf(g), rooted = x + ", " + a.text, ends = rooted + ", " + b.text;
    const auto in = [*this, g](const Phrase<int>& name, const World& w) {
      return directionIn(w.graphs[g], name.value(w));
    };
    switch (upTo(6)) {
      case 0: return {"tree(" + x + ")", [=](const World& w) { return isTree(w.graphs[g]); }};
      case 1: return {"cycle(" + x + ")", [=](const World& w) { return isCycle(w.graphs[g]); }};
      case 2: return {"connected(" + x + ")", [=](const World& w) { return isConnected(w.graphs[g]); }};
      case 3:
        return {"arborescence(" + rooted + ")", [=](const World& w) { return isArborescence(w.graphs[g], in(a, w)); }};
      case 4:
        return {"existsPath(" + ends + ")", [=](const World& w) { return hasPath(w.graphs[g], in(a, w), in(b, w)); }};
      default: break;
    }
    return {"path(" + ends + ")", [=](const World& w) {
              const Subgraph& y = w.graphs[g];
              return isArborescence(y, in(a, w)) && hopsFrom(y, in(a, w), true)[in(b, w)] == y.edges().count();
            }};
  }

  /// In sixths, so that halves and thirds are exact.
  Phrase<int> number() {
    const int g = upTo(2);
    const Phrase<int> a = node();
    const Phrase<std::vector<bool>> s = set(1);
    const std::string x = nameOf(g);
    const Phrase<int> counts[] = {
        {"edges(" + x + ")", [=](const World& w) { return w.graphs[g].edges().count(); }},
        {"nodes(" + x + ")", [=](const World& w) { return w.graphs[g].nodes().count(); }},
        {"components(" + x + ")", [=](const World& w) { return componentCount(w.graphs[g]); }},
        {"nodes(" + x + ", " + s.text + ")", [=](const World& w) { return membersIn(w.graphs[g], s.value(w)); }},
        {"degree(" + x + ", " + a.text + ")",
         [*this, a, g](const World& w) { return degreeIn(w.graphs[g], directionIn(w.graphs[g], a.value(w))); }}};
    const std::pair<std::string, int> factors[] = {{"", 6}, {"", 6}, {"0.5 * ", 3}, {"-2 * ", -12}, {"1/3 * ", 2}};
    const Phrase<int> count = counts[upTo(std::size(counts))];
    const auto factor = factors[upTo(std::size(factors))];
    return {factor.first + count.text, [=](const World& w) { return factor.second * count.value(w); }};
  }

 private:
  static std::string nameOf(int graph) { return graph == 0 ? "P" : "Q"; }
  static int membersIn(const Subgraph& x, const std::vector<bool>& set) {
    return static_cast<int>(std::count_if(x.nodes().begin(), x.nodes().end(), [&](int node) { return set[node]; }));
  }
  int directionIn(const Subgraph& x, int node) const {
    return network.twin(node) >= 0 && x.hasNode(network.twin(node)) ? network.twin(node) : node;
  }

  Phrase<int> node() {
    if (upTo(3) == 0) return {"u", [](const World& w) { return w.u; }};
    const int node = network.forwardTwin(upTo(network.nodeCount()));
    return {std::string(network.id(node)), [=](const World&) { return node; }};
  }

  Phrase<std::vector<bool>> set(int depth) {
    if (depth == 0 || upTo(3) == 0) {
      const Phrase<int> a = node();
      return {a.text, [*this, a](const World& w) {
                std::vector<bool> members(network.nodeCount());
                for (int v = 0; v < network.nodeCount(); v++) members[v] = network.forwardTwin(v) == a.value(w);
                return members;
              }};
    }
    const Phrase<std::vector<bool>> a = set(depth - 1), b = set(depth - 1);
    const bool either = upTo(2) == 0;
    return {either ? "{" + a.text + ", " + b.text + "}" : "(!" + a.text + " & !" + b.text + ")", [=](const World& w) {
              std::vector<bool> members = a.value(w);
              const std::vector<bool> more = b.value(w);
              for (std::size_t v = 0; v < more.size(); v++) members[v] = (members[v] || more[v]) == either;
              return members;
            }};
  }

  Phrase<bool> atom() {
    const int g = upTo(2), limit = upTo(3);
    const Phrase<int> a = node(), b = node(), sum = number();
    const Phrase<std::vector<bool>> s = set(2);
    const std::string of = "(" + nameOf(g) + ", " + s.text + ")";
    const auto everyMember = [*this, s](const World& w, bool member, const auto& test) {
      const std::vector<bool> members = s.value(w);
      for (int v = 0; v < network.nodeCount(); v++)
        if (members[v] == member && !test(v)) return false;
      return true;
    };
    const auto has = [*this](const Subgraph& x, int v) { return x.hasNode(directionIn(x, v)); };
    switch (upTo(10)) {
      case 0: return {"has" + of, [=](const World& w) { return membersIn(w.graphs[g], s.value(w)) > 0; }};
      case 1: return {"lacks" + of, [=](const World& w) { return membersIn(w.graphs[g], s.value(w)) == 0; }};
      case 2:
        return {"hasAll" + of,
                [=](const World& w) { return everyMember(w, true, [&](int v) { return has(w.graphs[g], v); }); }};
      case 3:
        return {"disjoint(P, Q, " + s.text + ")", [=](const World& w) {
                  return everyMember(w, false, [&](int v) { return !has(w.graphs[0], v) || !has(w.graphs[1], v); });
                }};
      case 4:
        return {"hasEdge(" + nameOf(g) + ", " + a.text + ", " + b.text + ")", [*this, a, b, g](const World& w) {
                  const Subgraph& x = w.graphs[g];
                  return a.value(w) != b.value(w) &&
                         hasPath(x, directionIn(x, a.value(w)), directionIn(x, b.value(w)), 1);
                }};
      case 5: return {a.text + " != " + b.text, [=](const World& w) { return a.value(w) != b.value(w); }};
      case 6: return {a.text + " in " + s.text, [=](const World& w) -> bool { return s.value(w)[a.value(w)]; }};
      case 7:
        return {sum.text + " <= " + std::to_string(limit), [=](const World& w) { return sum.value(w) <= 6 * limit; }};
      case 8:
        return {std::to_string(limit) + " < " + sum.text, [=](const World& w) { return sum.value(w) > 6 * limit; }};
      default: return shape(g);
    }
  }

  Network network;
  std::mt19937 random;
};

/// The subgraphs that have at most one direction of each reaction.
std::vector<std::pair<Bitset, Bitset>> valuesOf(const Network& network) {
  std::vector<std::pair<Bitset, Bitset>> values;
  for (unsigned bits = 0; bits < 1U << (network.nodeCount() + network.edgeCount()); bits++) {
    Bitset nodes(network.nodeCount()), edges(network.edgeCount());
    nodes.words()[0] = bits & ((1U << network.nodeCount()) - 1);
    edges.words()[0] = bits >> network.nodeCount();
    const auto dangles = [&](int edge) {
      return !nodes.contains(network.graph().source(edge)) || !nodes.contains(network.graph().target(edge));
    };
    const auto twice = [&](int node) { return network.twin(node) >= 0 && nodes.contains(network.twin(node)); };
    if (std::none_of(edges.begin(), edges.end(), dangles) && std::none_of(nodes.begin(), nodes.end(), twice))
      values.emplace_back(nodes, edges);
  }
  return values;
}

std::vector<int> sixthsOf(const QueryAnswer& answer) {
  std::vector<int> objectives;
  objectives.reserve(answer.solutions.size());
  for (const QuerySolution& solution : answer.solutions)
    objectives.push_back(static_cast<int>(std::lround(6 * *solution.objective)));
  return objectives;
}

TEST(Language, RandomQueriesAgreeWithBruteForce) {
  const Network network =
      parseNetwork("bionet 1\ncompound a\ncompound b\nreaction r: a <-> b\nreaction s: b -> a\n", "tiny.bionet");
  const std::vector<std::pair<Bitset, Bitset>> values = valuesOf(network);
  const auto subgraph = [&](std::size_t at) {
    return Subgraph(network.graph().topology(), values[at].first, values[at].second);
  };
  const char* const effort = std::getenv("GECODE_GRAPH_TEST_EFFORT");
  int solvable = 0;
  for (int seed = 0; seed < 120 * (effort == nullptr ? 1 : std::atoi(effort)); seed++) {
    Writer writer(network, seed);
    const Phrase<bool> first = writer.shape(0), second = writer.shape(1), rest = writer.condition(2);
    const Phrase<int> one = writer.number(), other = writer.number();
    const int shown = writer.upTo(4);
    const std::string text = "graph P, Q; node u\n" + first.text + "\n" + second.text + "\n" + rest.text +
                             "\nminimize " + one.text + " + " + other.text + "\n" +
                             std::array{"", "show u", "show Q", "show P, u"}[shown];
    SCOPED_TRACE(text);

    std::map<std::array<std::size_t, 3>, int> best;
    for (int u = 0; u < network.nodeCount(); u++) {
      std::vector<std::size_t> shaped[2];
      for (std::size_t at = 0; at < values.size() && network.forwardTwin(u) == u; at++)
        for (const int g : {0, 1})
          if ((g == 0 ? first : second).value({{subgraph(at), subgraph(at)}, u})) shaped[g].push_back(at);
      for (const std::size_t p : shaped[0])
        for (const std::size_t q : shaped[1]) {
          const World world{{subgraph(p), subgraph(q)}, u};
          if (!rest.value(world)) continue;
          const int objective = one.value(world) + other.value(world);
          const std::array<std::size_t, 3> key{shown % 3 == 0 ? p : 0, shown % 2 == 0 ? q : 0,
                                               shown != 2 ? std::size_t(u) : 0};
          int& least = best.try_emplace(key, objective).first->second;
          least = std::min(least, objective);
        }
    }
    std::vector<int> expected;
    expected.reserve(best.size());
    for (const auto& entry : best) expected.push_back(entry.second);
    std::sort(expected.begin(), expected.end());
    solvable += expected.empty() ? 0 : 1;

    const NetworkQuery query(network, text);
    SearchSettings settings;
    settings.threads = seed % 5 == 0 ? 2 : 1;
    ASSERT_EQ(answerQuery(query, {QueryTask::Goal::Count}, settings).outcome.count, expected.size());
    ASSERT_EQ(sixthsOf(answerQuery(query, {QueryTask::Goal::All}, settings)), expected);
    const int wanted = 1 + 3 * (seed % 2);
    const QueryAnswer ranked = answerQuery(query, {QueryTask::Goal::Best, wanted}, settings);
    ASSERT_EQ(ranked.outcome.status, expected.empty() ? SearchStatus::None : SearchStatus::Optimal);
    expected.resize(std::min<std::size_t>(expected.size(), wanted));
    ASSERT_EQ(sixthsOf(ranked), expected);
  }
  EXPECT_GT(solvable, 40);
}

}  // namespace
}  // namespace Testing
