#pragma once

#include <cstdint>
#include <gecode/graph/bio/error.hh>
#include <gecode/graph/reference.hh>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace Gecode {

/// The type hierarchy of nodes. Node is its root, and the type of the nodes of a plain graph.
enum class NodeType : std::uint8_t {
  Node,
  Entity,
  Compound,  ///< An Entity; every SBML species and KEGG compound
  Gene,      ///< An Entity
  Protein,   ///< An Entity
  Transform,
  Reaction,    ///< A Transform
  Expression,  ///< A Transform
  Assembly,    ///< A Transform
  Control,
  Catalysis,   ///< A Control
  Inhibition,  ///< A Control
  Regulation   ///< A Control
};

/// Whether `type` is `general` or lies below it.
GECODE_GRAPH_EXPORT bool isA(NodeType type, NodeType general);
/// The type's name in lower case.
GECODE_GRAPH_EXPORT const char* typeName(NodeType type);
/// The type with this name, in any case.
GECODE_GRAPH_EXPORT std::optional<NodeType> typeNamed(std::string_view name);

/// What an edge means, as follows from the types of its ends.
enum class EdgeRole : std::uint8_t {
  Plain,
  Substrate,   ///< From an entity to a transform
  Product,     ///< From a transform to an entity
  Controller,  ///< From an entity to a control, which needs all of its controllers
  Controlled   ///< From a control to a transform or another control
};

/// The attributes that mean the same in every format.
namespace Attribute {
constexpr std::string_view compartment = "compartment";           ///< The compartment's id
constexpr std::string_view compartmentName = "compartment_name";  ///< The compartment's name
constexpr std::string_view formula = "formula";                   ///< Such as C6H12O6
constexpr std::string_view ec = "ec";                             ///< EC numbers without a prefix, such as 2.7.1.11
constexpr std::string_view xref = "xref";                         ///< Ids in databases, such as kegg.compound:C00022
constexpr std::string_view pathway = "pathway";                   ///< KEGG map numbers, or subsystems
constexpr std::string_view gene = "gene";                         ///< On a reaction, the ids of its genes
constexpr std::string_view label = "label";                       ///< The node or edge label that matching compares
constexpr std::string_view terminal = "terminal";                 ///< Present on the terminals of a Steiner problem
constexpr std::string_view root = "root";                         ///< Present on the root of a Steiner problem
constexpr std::string_view weight = "weight";                     ///< An edge's or node's weight
constexpr std::string_view stoichiometry = "stoichiometry";       ///< On substrate and product edges; 1 if absent
/// A reaction's flux bounds, which may be `inf` or `-inf`. Positive flux runs from the file's substrates to its
/// products.
constexpr std::string_view lowerBound = "lower_bound", upperBound = "upper_bound";
/// On an edge, `+` if its source raises its target and `-` if it lowers it; absent if that is unknown.
constexpr std::string_view sign = "sign";
}  // namespace Attribute

/// A graph whose nodes have ids, names, types and attributes. Immutable, cheap to copy, and safe to share between
/// threads; the string views that it gives live as long as any copy.
///
/// A reaction network is directed. A reaction that runs both ways is two nodes with the same id, name and attributes,
/// each the twin() of the other, and every control of it has an edge to both. A reaction that runs only backward is one
/// node, with its edges in the direction in which it runs. Twins mirror each other, except where KEGG maps show one
/// reaction with different compounds in its two directions.
///
/// An attribute's key may be given in any case.
class GECODE_GRAPH_EXPORT Network {
 public:
  /// The network without nodes.
  Network();

  /// The graph, whose nodes print as their ids.
  const ReferenceGraph& graph() const;
  int nodeCount() const { return graph().nodeCount(); }
  int edgeCount() const { return graph().edgeCount(); }
  /// The model's name if the file gives one, or else the file's.
  const std::string& title() const;
  /// Whether it is directed and has transforms, or is a model without reactions.
  bool isReactionNetwork() const;
  /// The number of compounds.
  int speciesCount() const;
  /// The number of nodes of type Reaction, with twins counted once.
  int reactionCount() const;
  /// How its file was understood, as words that follow "read as"; empty if it was not read from one.
  const std::string& interpretation() const;
  /// What the reader found doubtful but could go on with.
  const std::vector<std::string>& warnings() const;

  /// As in the file; KEGG ids without their `rn:` or `cpd:`.
  std::string_view id(int node) const;
  /// The name for people; the id if there is none.
  std::string_view name(int node) const;
  NodeType type(int node) const;
  bool isA(int node, NodeType general) const { return Gecode::isA(type(node), general); }
  EdgeRole role(int edge) const;
  /// The node of the opposite direction of a reversible reaction, or -1.
  int twin(int node) const;
  /// Whether the node runs its reaction from the file's products to its substrates.
  bool isBackward(int node) const;
  /// Of twins the forward one, which stands for both; any other node itself.
  int forwardTwin(int node) const;

  /// The first value of the attribute; empty if the node has none.
  std::string_view attribute(int node, std::string_view key) const;
  /// All values of the attribute.
  std::vector<std::string_view> attributes(int node, std::string_view key) const;
  std::string_view edgeAttribute(int edge, std::string_view key) const;
  std::vector<std::string> nodeAttributeKeys() const;
  std::vector<std::string> edgeAttributeKeys() const;
  /// The attribute of every node, or every edge, as a number: NaN where it is absent, and no entries if none has it.
  /// Throws InputError if a value is not a number.
  std::vector<double> nodeNumbers(std::string_view key) const;
  std::vector<double> edgeNumbers(std::string_view key) const;

  /// The node with exactly this id (of twins, the forward one), or -1.
  int nodeWithId(std::string_view id) const;
  /// The node that a user means (of twins, the forward one): by id, by id without `M_`, `R_` or `G_`, by name, or by a
  /// database id. Throws InputError with the closest matches if there is none, and with the candidates if several.
  int find(std::string_view text) const;

 private:
  friend class NetworkBuilder;
  struct Data;
  std::shared_ptr<const Data> data;
};

/// Puts a Network together. Nodes and edges are numbered in the order in which they are added. Throws InputError for a
/// number that is no node or edge, and beyond 20 million nodes or 50 million edges.
class GECODE_GRAPH_EXPORT NetworkBuilder {
 public:
  enum class Direction { Forward, Backward, Both };
  struct Participant {
    int entity;
    double stoichiometry = 1;
  };

  explicit NetworkBuilder(bool directed, std::string title = "");
  NetworkBuilder(NetworkBuilder&&) noexcept;
  NetworkBuilder& operator=(NetworkBuilder&&) noexcept;
  ~NetworkBuilder();

  /// Throws InputError if the id is taken.
  int addNode(std::string_view id, NodeType type = NodeType::Node, std::string_view name = {});
  /// The node with this id, which is added if it is new.
  int node(std::string_view id);
  /// The node with this id, or -1.
  int nodeWithId(std::string_view id) const;
  int nodeCount() const;
  int edgeCount() const;
  bool isDirected() const;
  void setType(int node, NodeType type);
  void setName(int node, std::string_view name);
  int addEdge(int source, int target);
  /// Adds many edges at once, and returns the number of the first.
  int addEdges(ReferenceGraph::EdgeList edges);
  /// The same between nodes given by id, which are added if they are new. In a large network, batches of some dozen
  /// edges are faster than node() and addEdge(), because the look-ups overlap.
  int addEdgesById(const std::vector<std::pair<std::string_view, std::string_view>>& edges);
  /// Adds one node, or two twins, with their edges. Returns the node (of twins, the forward one). An entity that is
  /// listed twice on one side gets one edge, with the sum of its stoichiometries.
  int addTransform(std::string_view id, NodeType type, const std::vector<Participant>& substrates,
                   const std::vector<Participant>& products, Direction direction = Direction::Forward,
                   std::string_view name = {});
  /// Adds the opposite direction of the forward transform that was added last, with edges of its own. Returns it.
  int addTwin(const std::vector<Participant>& inputs, const std::vector<Participant>& outputs);
  /// The node of the opposite direction of a reversible reaction, or -1.
  int twin(int node) const;
  /// Adds a control with an edge from each controller, and an edge to `controlled` and to its twin.
  int addControl(std::string_view id, NodeType type, const std::vector<int>& controllers, int controlled);

  /// Adds one more value of the attribute. Twins share their attributes.
  void addAttribute(int node, std::string_view key, std::string_view value);
  void setEdgeAttribute(int edge, std::string_view key, std::string_view value);
  void setEdgeWeight(int edge, double weight);
  void warn(std::string warning);
  /// Adds a phrase to Network::interpretation(), after a comma.
  void addInterpretation(std::string_view phrase);
  /// Makes it a reaction network even if it has no transform.
  void markAsReactionNetwork();

  /// The network; the builder is spent.
  Network build();

 private:
  struct State;
  std::unique_ptr<State> state;
};

/// Weights as Gecode's integers: each is `values[i] / scale`.
struct IntegerWeights {
  std::vector<int> values;
  double scale = 1;
  /// Not empty if the weights had to be rounded.
  std::string warning;
};

/// Scales by a power of ten so that every weight is whole and the sum of their magnitudes stays within Gecode's range.
/// Where both cannot be had it rounds, with a warning. Throws InputError for a weight that is not finite.
GECODE_GRAPH_EXPORT IntegerWeights toIntegerWeights(const std::vector<double>& weights);

}  // namespace Gecode
