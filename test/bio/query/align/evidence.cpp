#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "networks.hh"
#include "support/folders.hh"
#include "support/program.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Lines = std::vector<std::string>;

/// Reactions that both networks have, so that no compound is taken for a renamed one.
Network withBackbone(Lines lines) {
  lines.insert(lines.end(), {"k1 a > u", "k2 u > v", "k3 v > w"});
  return reactionNetwork(lines);
}

/// The mappings apart from the backbone's.
Lines analogues(const Lines& first, const Lines& second, const AlignmentOptions& options = {}) {
  Lines names = mappingNames(align(withBackbone(first), withBackbone(second), options));
  names.erase(std::remove_if(names.begin(), names.end(), [](const std::string& name) { return name[0] == 'k'; }),
              names.end());
  return names;
}

TEST(Evidence, OneSharedCompoundAndItsEdgesAreNotEnough) {
  EXPECT_THAT(analogues({"p w > x : 1.1.1.1"}, {"P w > y : 1.1.1.2"}), IsEmpty());
  EXPECT_THAT(analogues({"p w > x"}, {"P w > y"}), IsEmpty());
  EXPECT_THAT(analogues({"p w > x : 1.1.1.1"}, {"P w > y : 1.1.1.1"}), ElementsAre("p=P"));
  EXPECT_THAT(analogues({"p w > x : 1.1.1.1"}, {"P w z > x : 2.2.2.2"}), ElementsAre("p=P"));
}

TEST(Evidence, OneEnzymeOnOtherCompoundsNeedsAnEdge) {
  EXPECT_THAT(analogues({"p b > c : 1.1.1.1"}, {"P x > y : 1.1.1.1"}), IsEmpty());
  EXPECT_THAT(analogues({"p b > c : 1.1.1.1", "q c > d : 2.2.2.2"}, {"P x > y : 1.1.1.1", "Q y > z : 2.2.2.2"}),
              ElementsAre("p=P", "q=Q"));
}

TEST(Evidence, ACarrierThatBothUseIsNoSharedConversion) {
  EXPECT_THAT(analogues({"p udpg b > udp c", "q udpg d > udp e", "r udpg f > udp g", "s udpg h > udp i"},
                        {"P udpg x > udp y", "Q udpg d > udp e"}),
              ElementsAre("q=Q"));
}

TEST(Evidence, ASetMustAddUpToItsPartner) {
  const Lines three{"p b > c : 1.1.1.1", "q c > d : 1.1.1.1", "r d > e : 1.1.1.1", "other c > f"};
  EXPECT_THAT(analogues(three, {"P b > e : 1.1.1.1"}), ElementsAre("p+q+r=P"));
  EXPECT_THAT(analogues(three, {"P b > z : 1.1.1.1"}), ElementsAre("p=P"));
}

TEST(Evidence, EqualIdsComeFirstUnlessTheyAreSerialNumbers) {
  const Lines first{"nad b > c : 1.1.1.1", "nadp b = c : 1.1.1.1"},
      second{"nad b = c : 1.1.1.1", "nadp b > c : 1.1.1.1"};
  EXPECT_THAT(analogues(first, second), ElementsAre("nad=nad", "nadp=nadp"));
  AlignmentOptions blind;
  blind.sameIdBonus = 0;
  EXPECT_THAT(analogues(first, second, blind), ElementsAre("nad=nadp", "nadp=nad"));
  const AlignmentAnswer serial =
      align(reactionNetwork({"r1 a x > b", "r2 c x > d"}), reactionNetwork({"r1 c x > d", "r2 a x > b"}));
  EXPECT_THAT(mappingNames(serial), ElementsAre("r1=r2", "r2=r1"));
}

TEST(Evidence, EachMappingSaysWhyAndWhatForbiddingItCosts) {
  const Network first = withBackbone({"p w > x : 1.1.1.1", "q w > x : 1.1.1.2", "own x > y : 3.3.3.3"}),
                second = withBackbone({"P w > x : 1.1.1.1"});
  const Alignment alignment = align(first, second).alignment.value();
  const MappingEvidence& why = alignment.evidence.at(0);
  EXPECT_THAT(why.enzymes, ElementsAre("1.1.1.1"));
  EXPECT_THAT(why.compounds, ElementsAre(first.find("w"), first.find("x")));
  EXPECT_TRUE(why.sameConversion && !why.sameId && alignment.evidence.at(1).sameId);
  EXPECT_EQ(why.conservedEdges, 1);
  EXPECT_EQ(why.loss, 0.1) << "q takes its place";
  EXPECT_THAT(alignment.onlyFirst.enzymes, ElementsAre("1.1.1.2", "3.3.3.3"));
  EXPECT_THAT(alignment.onlyFirst.compounds, ElementsAre(first.find("y")));
  for (std::size_t at = 0; at < alignment.mappings.size(); at++) {
    AlignmentOptions options;
    options.forbidden = {alignment.mappings[at]};
    EXPECT_NEAR(align(first, second, options).alignment.value().objective,
                alignment.objective - alignment.evidence[at].loss.value(), 1e-9);
  }
}

TEST(SeveralNetworks, HaveDistancesAndACore) {
  const Network all = reactionNetwork({"p a > b", "q b > c", "r c > d", "s d > e"}),
                lumped = reactionNetwork({"p a > b", "qr b > d", "s d > e"}),
                shorter = reactionNetwork({"p a > b", "q b > c", "r c > d"});
  const MultipleAlignmentAnswer answer = alignAll({all, lumped, shorter});
  EXPECT_THAT(answer.distances,
              ElementsAre(ElementsAre(0, 0, 0.1429), ElementsAre(0, 0, 0.1667), ElementsAre(0.1429, 0.1667, 0)));
  ASSERT_EQ(answer.core.size(), 2U);
  EXPECT_THAT(answer.core[1], ElementsAre(ElementsAre(all.find("q"), all.find("r")), ElementsAre(lumped.find("qr")),
                                          ElementsAre(shorter.find("q"), shorter.find("r"))));
  EXPECT_THAT(answer.table()[0], ElementsAre("network", "toy_1", "toy_2", "toy_3"));

  SearchSettings settings;
  settings.timeLimit = 0;
  const MultipleAlignmentAnswer stopped = alignAll({all, lumped, shorter}, {}, settings);
  EXPECT_EQ(stopped.outcome.status, SearchStatus::Unknown);
  EXPECT_TRUE(std::isnan(stopped.distances[1][2]) && stopped.core.empty());
  EXPECT_THROW(alignAll({all}), InputError);
}

TEST(SeveralNetworks, TheCommandWritesASquareTable) {
  const TemporaryFolder folder;
  const std::string bacterium = "data/alignment/bacterium.xml", archaeon = "data/alignment/archaeon.xml";
  const Finished run =
      runProgram({"align", bacterium, archaeon, "data/glycolysis.xml", "--json", "-o", folder.file("d.tsv")});
  EXPECT_EQ(nlohmann::json::parse(run.out)["solutions"][0]["distances"].size(), 3U);
  EXPECT_THAT(contentOf(folder.file("d.tsv")), HasSubstr("\nbacterium\t0.0000\t0."));
  EXPECT_EQ(runProgram({"align", bacterium, archaeon, archaeon, "--force", "PGI=PGI"}).status, 2);
}

}  // namespace
}  // namespace Testing
