#pragma once

#include <gecode/graph/bio/read.hh>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bio/read/source.hh"

/// \file
/// What the formats of metabolic models have in common: flux bounds, database references and gene rules.

namespace Gecode::Graphs {

/// Throws InputError if the options ask for an undirected graph.
NetworkBuilder startReactionNetwork(const std::string& file, std::string_view title, const ReadOptions& options);

struct FluxBounds {
  std::optional<double> lower, upper;
  /// `reversible` stands in for a missing lower bound.
  NetworkBuilder::Direction direction(bool reversible) const;
  void giveTo(NetworkBuilder& builder, int reaction) const;
};

/// Does nothing for 0.
void setObjective(NetworkBuilder& builder, int reaction, double coefficient);

/// The database references of one node. Each is added once, and EC numbers go to their own attribute.
class References {
 public:
  void add(std::string_view database, std::string_view id);
  /// Ids with ; or | between them.
  void addList(std::string_view database, std::string_view ids);
  /// Takes an identifiers.org URL or a MIRIAM URN apart.
  void addUri(std::string_view uri);
  /// Every EC number in free text.
  void addEcNumbers(std::string_view text);
  void giveTo(NetworkBuilder& builder, int node);

 private:
  std::vector<std::string> xrefs, ecNumbers;
};

/// The c of atp[c], atp(c) or atp_c; empty if the id has no such ending.
std::string_view compartmentInId(std::string_view id);

/// `base`, with a number after it if another node has that id.
std::string freshId(const NetworkBuilder& builder, const std::string& base);

/// A formula of `and` and `or` over genes.
struct GeneRule {
  enum class Kind { Gene, All, Any };
  Kind kind = Kind::Any;
  std::string gene;
  std::vector<GeneRule> parts;

  /// Reads a text such as "a and (b or c)". Nothing if it is malformed or nested too deeply.
  static std::optional<GeneRule> parse(std::string_view text);
};

/// Adds one catalysis of the reaction for each set of genes that satisfies the rule, and the genes that are new. A part
/// of the rule that would multiply out too far becomes a protein, with one assembly for each of its alternatives.
/// Nodes before `firstGene` are no genes: a gene with the id of one gets the prefix G_.
void addCatalyses(NetworkBuilder& builder, int reaction, std::string_view reactionId, const GeneRule& rule,
                  int firstGene);

/// Puts a model together in COBRA's manner: first its metabolites, through `builder`, then its reactions, then its
/// genes. COBRA keeps the ids of the three apart, and SBML's prefixes R_ and G_ do so here.
class ModelBuilder {
 public:
  struct Reaction {
    std::string id, name, geneRule;
    std::vector<NetworkBuilder::Participant> substrates, products;
    FluxBounds bounds;
    NetworkBuilder::Direction direction = NetworkBuilder::Direction::Forward;
    /// For messages.
    long line = 0;
  };

  ModelBuilder(Source& source, std::string_view title, const ReadOptions& options)
      : builder(startReactionNetwork(source.name, title, options)), source(source) {}

  int addReaction(const Reaction& reaction);
  int addGene(std::string_view id, std::string_view name);
  /// Adds the catalyses, and the genes that only rules name.
  NetworkBuilder finish();

  NetworkBuilder builder;

 private:
  struct Catalysed {
    std::string id;
    int node;
    GeneRule rule;
  };

  Source& source;
  std::vector<Catalysed> catalysed;
  int firstReaction = -1, firstGene = -1;
};

}  // namespace Gecode::Graphs
