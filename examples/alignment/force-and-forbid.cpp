// Two ways to force or forbid a pair of reactions in an alignment: as options, and as constraints on the model.

#include <algorithm>
#include <gecode/graph/bio/align-model.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/minimodel.hh>
#include <iostream>

using namespace Gecode;

/// Prints the mapping that holds a reaction of the first network.
static void show(const char* label, const AlignmentAnswer& answer, int reaction) {
  if (!answer.alignment) return;
  for (const ReactionMapping& mapping : answer.alignment->mappings) {
    if (std::count(mapping.first.begin(), mapping.first.end(), reaction) == 0) continue;
    std::cout << label << ":";
    for (const int node : mapping.first) std::cout << (node == mapping.first[0] ? " " : "+") << answer.first.id(node);
    for (const int node : mapping.second)
      std::cout << (node == mapping.second[0] ? "=" : "+") << answer.second.id(node);
    std::cout << '\n';
  }
}

int main() {
  const Network bacterium = readNetwork("data/alignment/bacterium.xml");
  const Network archaeon = readNetwork("data/alignment/archaeon.xml");
  AlignmentOptions options;
  readEnzymeLinks("data/alignment/enzymes.tsv", options.enzymes);

  // An option can force any legal mapping, however unlike its two sides are.
  options.forced.push_back({{bacterium.find("PYK"), bacterium.find("LDH")}, {archaeon.find("PYK")}});
  const AlignmentAnswer answer = align(bacterium, archaeon, options);
  show("forced", answer, bacterium.find("PYK"));

  // Constraints choose among the candidates, and can say more: here, GAPOR gets exactly one of two partners.
  // The default method has only candidates that evidence supports, and neither of these alone is one.
  options.method = AlignmentOptions::Method::Exact;
  AlignmentModel model(AlignmentProblem(bacterium, archaeon, options));
  const BoolVar oxidation = model.paired(bacterium.find("GAPD"), archaeon.find("GAPOR"));
  const BoolVar transfer = model.paired(bacterium.find("PGK"), archaeon.find("GAPOR"));
  rel(model, oxidation != transfer);
  show("apart", align(model), bacterium.find("GAPD"));
}
