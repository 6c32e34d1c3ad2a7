#include <gmock/gmock.h>

#include <gecode/graph/bio/align-model.hh>
#include <gecode/search.hh>
#include <nlohmann/json.hpp>
#include <set>

#include "networks.hh"
#include "support/folders.hh"
#include "support/program.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;
using Method = AlignmentOptions::Method;
using Mappings = std::vector<ReactionMapping>;
using Arcs = std::set<std::pair<int, int>>;

constexpr std::array<Method, 3> allMethods{Method::Improve, Method::Campways, Method::Exact};

AlignmentOptions by(Method method) {
  AlignmentOptions options;
  options.method = method;
  return options;
}

/// The reaction graph, apart from the product's.
Arcs arcsOf(const Network& network) {
  Arcs arcs;
  for (int compound = 0; compound < network.nodeCount(); compound++) {
    if (!network.isA(compound, NodeType::Compound)) continue;
    for (const auto& maker : network.graph().in(compound)) {
      for (const auto& user : network.graph().out(compound)) {
        arcs.emplace(network.nodeWithId(network.id(maker.node)), network.nodeWithId(network.id(user.node)));
      }
    }
  }
  return arcs;
}

struct Judge {
  Judge(const Network& first, const Network& second) : arcs{arcsOf(first), arcsOf(second)} {}

  bool joined(int side, const std::vector<int>& from, const std::vector<int>& to) const {
    return std::any_of(from.begin(), from.end(), [&](int a) {
      return std::any_of(to.begin(), to.end(), [&](int b) { return a != b && arcs[side].count({a, b}) > 0; });
    });
  }
  bool conserved(const ReactionMapping& a, const ReactionMapping& b) const {
    return joined(0, a.first, b.first) && joined(1, a.second, b.second);
  }
  int edges(const Mappings& mappings) const {
    int count = 0;
    for (const ReactionMapping& a : mappings) {
      for (const ReactionMapping& b : mappings) count += &a != &b && conserved(a, b) ? 1 : 0;
    }
    return count;
  }
  /// For sets of up to three reactions, which are connected if each has a neighbour.
  bool legal(const Mappings& mappings) const {
    std::array<std::set<int>, 2> used;
    for (const ReactionMapping& mapping : mappings) {
      if (std::min(mapping.first.size(), mapping.second.size()) != 1) return false;
      for (const int side : {0, 1}) {
        const std::vector<int>& set = side == 0 ? mapping.first : mapping.second;
        for (const int node : set) {
          const bool attached = set.size() == 1 || joined(side, {node}, set) || joined(side, set, {node});
          if (set.size() > 3 || !attached || !used[side].insert(node).second) return false;
        }
      }
    }
    return true;
  }
  int mostEdges(const Mappings& candidates) const {
    std::vector<Mappings> alignments{{}};
    int most = 0;
    for (const ReactionMapping& candidate : candidates) {
      for (std::size_t at = 0, end = alignments.size(); at < end; at++) {
        Mappings larger = alignments[at];
        larger.push_back(candidate);
        if (!legal(larger)) continue;
        most = std::max(most, edges(larger));
        alignments.push_back(std::move(larger));
      }
    }
    return most;
  }

  std::array<Arcs, 2> arcs;
};

TEST(Align, ExactReachesTheOptimumOfBruteForce) {
  int beaten = 0;
  for (unsigned seed = 0; seed < 30; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Network first = randomReactions(random, 5, 5), second = randomReactions(random, 4, 5);
    const AlignmentProblem problem(first, second, by(Method::Exact));
    const int most = Judge(first, second).mostEdges(problem.candidates());
    AlignmentModel model(problem);
    for (const AlignmentAnswer& answer : {align(first, second, by(Method::Exact)), align(model)}) {
      EXPECT_EQ(answer.outcome.status, SearchStatus::Optimal);
      EXPECT_EQ(answer.alignment.value().conservedEdges, most);
      EXPECT_EQ(answer.alignment.value().objective, most);
    }
    const auto heuristic = align(first, second, by(Method::Campways)).alignment.value().conservedEdges;
    EXPECT_LE(heuristic, most);
    beaten += heuristic < most ? 1 : 0;
  }
  EXPECT_GT(beaten, 0);
}

TEST(Align, EveryMethodIsLegalAndCountsItsEdges) {
  for (unsigned seed = 0; seed < 18; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Network first = randomReactions(random, 14, 16), second = randomReactions(random, 12, 16);
    AlignmentOptions options = by(allMethods[seed % 3]);
    options.lumpCost = options.sameIdBonus = 0;
    if (seed % 2 == 1) options.currencyDegree = 3;
    const AlignmentAnswer answer = align(first, second, options);
    const Alignment& alignment = answer.alignment.value();
    const Judge judge(first, second);
    EXPECT_TRUE(judge.legal(alignment.mappings));
    EXPECT_EQ(alignment.conservedEdges, judge.edges(alignment.mappings));
    EXPECT_EQ(answer.outcome.status, options.method == Method::Exact ? SearchStatus::Optimal : SearchStatus::Found);
    double sum = options.edgeWeight * static_cast<double>(alignment.conserved.size());
    std::size_t reactions = alignment.unalignedFirst.size() + alignment.unalignedSecond.size();
    for (const ReactionMapping& mapping : alignment.mappings) {
      const std::size_t size = mapping.first.size() + mapping.second.size();
      sum += mapping.homology - options.mappingCost;
      reactions += size;
    }
    EXPECT_EQ(reactions, 26U);
    if (options.method == Method::Improve)
      EXPECT_LE(alignment.objective, sum + 1e-9) << "a mapping that needs an edge adds less than its homology";
    else
      EXPECT_EQ(alignment.objective, static_cast<double>(alignment.conserved.size()));
  }
}

TEST(Align, CurrencyArcsAreCountedButNotSought) {
  std::vector<std::string> lines;
  lines.reserve(52);
  for (int step = 0; step < 52; step++) {
    lines.push_back("r" + std::to_string(step) + " atp c" + std::to_string(step) + " > atp c" +
                    std::to_string(step + 1));
  }
  const Network chain = reactionNetwork(lines);
  const Alignment alignment = align(chain, chain).alignment.value();
  EXPECT_EQ(alignment.conservedEdges, 52 * 51);
  EXPECT_EQ(alignment.conserved.size(), 51U);
}

TEST(Align, ImproveEndsWhenOnlyWorthlessMappingsAreLeft) {
  AlignmentOptions options;
  options.lumpCost = 1;
  options.mappingCost = 0.6;
  const AlignmentAnswer answer =
      align(reactionNetwork({"p a > b", "q b > c", "r b > d"}), reactionNetwork({"P a > c"}), options);
  EXPECT_TRUE(answer.alignment.value().mappings.empty());
}

TEST(Align, ImproveRepeatsForOneSeedWithAnyThreads) {
  std::mt19937 random(5);
  const Network first = randomReactions(random, 60, 70), second = randomReactions(random, 60, 70);
  SearchSettings twoThreads;
  twoThreads.threads = 2;
  EXPECT_EQ(mappingNames(align(first, second)), mappingNames(align(first, second, {}, twoThreads)));
}

TEST(Align, ImproveFindsALumpByTopologyAlone) {
  const Network first =
      reactionNetwork({"p a > b : 1.1.1.1", "q b > c : 3.3.3.3", "r c > d : 4.4.4.4", "s d > e : 2.2.2.2"});
  const Network second = reactionNetwork({"P a > x : 1.1.1.1", "Q x > y", "S y > e : 2.2.2.2"});
  EXPECT_THAT(mappingNames(align(first, second)), ElementsAre("p=P", "q+r=Q", "s=S"));
}

TEST(Align, WhereLabelsAreSilentOnlyAChainIsLumped) {
  const Network second = reactionNetwork({"P a > x"});
  const AlignmentAnswer chain = align(reactionNetwork({"p a > b", "q b > c"}), second);
  EXPECT_THAT(mappingNames(chain), ElementsAre("p+q=P"));
  EXPECT_EQ(chain.alignment.value().objective, 0.32);
  EXPECT_THAT(mappingNames(align(reactionNetwork({"p a > b", "q b > c", "r b > d"}), second)), ElementsAre("p=P"));
}

TEST(Align, ImproveDoesNotBuyEdgesWithUnrelatedReactions) {
  // Lumping `extra` with p would conserve the edges between P and Q.
  const Network first = reactionNetwork({"p a = b : 1.1.1.1", "extra b = c : 5.5.5.5", "q c = d : 2.2.2.2"});
  const Network second = reactionNetwork({"P a = b : 1.1.1.1", "Q b c = d : 2.2.2.2"});
  AlignmentOptions options;
  options.edgeWeight = 10;
  options.forbidden = {{{first.find("extra")}, {second.find("Q")}}};
  EXPECT_THAT(mappingNames(align(first, second, options)), Not(Contains("p+extra=P")));
}

class Chains : public testing::Test {
 protected:
  ReactionMapping mapping(const std::vector<std::string>& one, const std::vector<std::string>& other) const {
    ReactionMapping result;
    for (const std::string& id : one) result.first.push_back(first.find(id));
    for (const std::string& id : other) result.second.push_back(second.find(id));
    return result;
  }

  const Network first = reactionNetwork({"p a > b", "q b = c", "r c > d", "s d > e"});
  const Network second = reactionNetwork({"P a > b", "Q b = c", "R c > d", "Z y > z"});
};

TEST_F(Chains, ForcingAndForbiddingHoldForEveryMethod) {
  for (const Method method : allMethods) {
    AlignmentOptions options = by(method);
    options.forced = {mapping({"r", "s"}, {"Z"})};
    options.forbidden = {mapping({"p"}, {"P"})};
    const std::vector<std::string> names = mappingNames(align(first, second, options));
    EXPECT_THAT(names, Contains("r+s=Z"));
    EXPECT_THAT(names, Not(Contains(testing::ContainsRegex("p.*P"))));

    for (const ReactionMapping& clash : {mapping({"p"}, {"P"}), mapping({"s"}, {"R"})}) {
      options.forced = {mapping({"r", "s"}, {"Z"}), clash};
      const AlignmentAnswer answer = align(first, second, options);
      EXPECT_EQ(answer.outcome.status, SearchStatus::None);
      EXPECT_THAT(answer.outcome.note, HasSubstr("forced"));
    }
  }
}

TEST_F(Chains, MisuseIsNamed) {
  const auto expectRefusal = [&](const char* cause, const std::function<void(AlignmentOptions&)>& change) {
    AlignmentOptions options;
    change(options);
    EXPECT_THAT([&] { align(first, second, options); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expectRefusal("not connected", [&](auto& options) { options.forced = {mapping({"p", "s"}, {"P"})}; });
  expectRefusal("single reaction", [&](auto& options) { options.forced = {mapping({"p", "q"}, {"P", "Q"})}; });
  expectRefusal("k is 3", [&](auto& options) { options.forced = {mapping({"p", "q", "r", "s"}, {"P"})}; });
  expectRefusal("not a reaction", [&](auto& options) { options.forbidden = {mapping({"a"}, {"P"})}; });
  expectRefusal("each network", [&](auto& options) { options.forbidden = {mapping({}, {"P"})}; });
  expectRefusal("no node 99", [](auto& options) { options.forced = {{{99}, {0}}}; });
  expectRefusal("k is 0", [](auto& options) { options.k = 0; });
  expectRefusal("alpha", [](auto& options) { options.alpha = std::nan(""); });
  expectRefusal("all 0", [](auto& options) { options.enzymeWeight = options.inputWeight = options.outputWeight = 0; });
  NetworkBuilder plain(false);
  plain.addNode("x");
  EXPECT_THAT([&] { align(plain.build(), second); }, ThrowsMessage<InputError>(HasSubstr("plain graph")));
}

TEST_F(Chains, NothingSharedIsAnEmptyAlignmentWithACause) {
  for (const Method method : allMethods) {
    const AlignmentAnswer answer = align(first, reactionNetwork({"x C1 > C2"}), by(method));
    EXPECT_TRUE(answer.alignment.value().mappings.empty());
    EXPECT_THAT(answer.outcome.note, HasSubstr("different id schemes (such as a and C1)"));
    EXPECT_THAT(align(reactionNetwork({}), second, by(method)).outcome.note, HasSubstr("has no reactions"));
  }
}

TEST(Align, AStoppedQueryClaimsNothingFalse) {
  std::mt19937 random(3);
  const Network first = randomReactions(random, 16, 12), second = randomReactions(random, 16, 12);
  const double most = align(first, second, by(Method::Exact)).alignment.value().objective;
  SearchSettings settings;
  int stoppedEarly = 0;
  for (settings.nodeLimit = 0; settings.nodeLimit < 24; settings.nodeLimit += 3) {
    const AlignmentAnswer answer = align(first, second, by(Method::Exact), settings);
    if (answer.outcome.status == SearchStatus::Optimal) {
      EXPECT_EQ(answer.alignment.value().objective, most);
      continue;
    }
    stoppedEarly++;
    EXPECT_EQ(answer.outcome.status, SearchStatus::Found);
    EXPECT_GE(answer.outcome.bound.value(), most);
  }
  EXPECT_GT(stoppedEarly, 1);
}

TEST_F(Chains, AQueryThatIsStoppedAtOnceStillPairsEqualReactions) {
  SearchSettings settings;
  settings.timeLimit = 0;
  for (const Method method : allMethods) {
    const AlignmentAnswer answer = align(first, second, by(method), settings);
    EXPECT_EQ(answer.outcome.status, SearchStatus::Found);
    EXPECT_THAT(mappingNames(answer), ElementsAre("p=P", "q=Q", "r=R"));
    const auto apart = [](AlignmentModel& model) { rel(model, model.chosen()[0], IRT_EQ, 0); };
    EXPECT_EQ(align(first, second, by(method), settings, apart).outcome.status, SearchStatus::Unknown);
  }
}

TEST_F(Chains, AQueryTakesSideConstraints) {
  for (const Method method : allMethods) {
    const auto demand = [&](const char* one, const char* other, int value) {
      return align(first, second, by(method), {}, [&](AlignmentModel& model) {
        rel(model, model.paired(first.find(one), second.find(other)), IRT_EQ, value);
      });
    };
    EXPECT_THAT(mappingNames(demand("q", "Q", 0)), Not(Contains(testing::ContainsRegex("q.*Q"))));
    EXPECT_EQ(demand("p", "Z", 1).outcome.status, SearchStatus::None);
  }
}

TEST_F(Chains, AModelWithoutItsBrancherTakesAnother) {
  AlignmentModel model(AlignmentProblem(first, second, by(Method::Exact)), false);
  EXPECT_EQ(model.status(), SS_SOLVED);
  branch(model, model.chosen(), BOOL_VAR_NONE(), BOOL_VAL_MIN());
  EXPECT_EQ(align(model).alignment.value().conservedEdges, 2);
}

TEST(Align, AnExplorerGetsTheFirstSearchOfTheHeuristic) {
  std::mt19937 random(3);
  const Network first = randomReactions(random, 16, 12), second = randomReactions(random, 16, 12);
  AlignmentAnswer explored;
  explored.first = first;
  explored.second = second;
  SearchSettings settings;
  settings.explorer = [&](Space& root, bool optimising) {
    EXPECT_FALSE(optimising);
    auto& model = dynamic_cast<AlignmentModel&>(root);
    EXPECT_TRUE(model.problem().start().empty()) << "it would only replay the answer";
    explored.alignment = std::unique_ptr<AlignmentModel>(dfs(&model))->alignment();
  };
  align(first, second, by(Method::Campways), settings);
  EXPECT_THAT(mappingNames(explored), Not(testing::IsEmpty()));
  EXPECT_THAT(mappingNames(explored), testing::IsSubsetOf(mappingNames(align(first, second, by(Method::Campways)))));
}

TEST_F(Chains, AModelTakesFurtherConstraints) {
  for (const Method method : allMethods) {
    const AlignmentProblem problem(first, second, by(method));
    AlignmentModel free(problem), apart(problem), impossible(problem);
    EXPECT_EQ(align(free).alignment.value().conservedEdges, 2);
    rel(apart, apart.paired(first.twin(first.find("q")), second.find("Q")), IRT_EQ, 0);
    EXPECT_THAT(mappingNames(align(apart)), Not(Contains(testing::ContainsRegex("q.*Q"))));
    rel(impossible, impossible.paired(first.find("p"), second.find("Z")), IRT_EQ, 1);
    EXPECT_EQ(align(impossible).outcome.status, SearchStatus::None);
  }
}

TEST_F(Chains, AnExplorerGetsTheWholeModel) {
  int calls = 0;
  SearchSettings settings;
  settings.explorer = [&](Space& root, bool) {
    calls++;
    auto& model = dynamic_cast<AlignmentModel&>(root);
    EXPECT_EQ(model.problem().candidateName(0), "p=P");
    EXPECT_EQ(model.state(0), AlignmentModel::State::Open);
    rel(model, model.chosen()[0], IRT_EQ, 1);
    model.status();
    EXPECT_EQ(model.state(0), AlignmentModel::State::Chosen);
    EXPECT_EQ(model.figure().links.size(), 1U);
  };
  EXPECT_EQ(align(first, second, {}, settings).outcome.status, SearchStatus::Unknown);
  EXPECT_EQ(calls, 1);
}

Finished alignSamples(const std::vector<std::string>& more) {
  std::vector<std::string> arguments{"align", "data/alignment/bacterium.xml", "data/alignment/archaeon.xml",
                                     "--enzymes", "data/alignment/enzymes.tsv"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return runProgram(arguments);
}

TEST(AlignCommand, WritesJsonAndTables) {
  const nlohmann::json answer = nlohmann::json::parse(alignSamples({"--json"}).out), &solution = answer["solutions"][0];
  EXPECT_EQ(answer["status"], "found");
  EXPECT_THAT(solution["mappings"], Contains(R"({"first":["GAPD","PGK"],"second":["GAPOR"],"homology":0.4})"_json));
  EXPECT_EQ(solution["coverage"]["first"]["reactions"], 15);
  const TemporaryFolder folder;
  EXPECT_EQ(alignSamples({"--forbid", "LDH=ALT", "-o", folder.file("a.tsv")}).status, 0);
  EXPECT_THAT(contentOf(folder.file("a.tsv")), testing::AllOf(HasSubstr("\nICD1,ICD2\tIDH\t"), HasSubstr("\nLDH\t\t")));
}

TEST(AlignCommand, ExitStatusTellsContradictionsFromMistakes) {
  EXPECT_THAT(alignSamples({"--force", "PYK,LDH=PYK", "--method", "exact"}).out, HasSubstr("PYK+LDH"));
  EXPECT_EQ(alignSamples({"--force", "PGI=PGI", "--forbid", "PGI=PGI"}).status, 1);
  for (const std::vector<std::string>& bad :
       std::vector<std::vector<std::string>>{{"--force", "PGI"},
                                             {"--force", "PGJ=PGI"},
                                             {"-k", "9"},
                                             {"--homology-weights", "1,2"},
                                             {"--size-weights", "1,x"},
                                             {"--pairs", "data/alignment/pairs.tsv"}}) {
    EXPECT_EQ(alignSamples(bad).status, 2) << bad[1];
  }
}

TEST(AlignCommand, AlignsATableOfPairs) {
  const Finished batch =
      runProgram({"align", "--pairs", "data/alignment/pairs.tsv", "--enzymes", "data/alignment/enzymes.tsv", "--json"});
  EXPECT_THAT(linesOf(batch.out), ElementsAre(HasSubstr(R"(["GAPD","PGK"])"), Not(HasSubstr(R"(["GAPD","PGK"])"))));
  const TemporaryFolder folder;
  const Finished missing =
      runProgram({"align", "--pairs", folder.write("p.tsv", "first\tsecond\nnone.xml\tnone.xml\n")});
  EXPECT_EQ(missing.status, 2);
  EXPECT_THAT(missing.err, HasSubstr("p.tsv:2: "));
}

}  // namespace
}  // namespace Testing
