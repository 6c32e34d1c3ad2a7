#pragma once

#include <gecode/graph/bio/network.hh>
#include <gecode/int.hh>
#include <string_view>
#include <vector>

/// \file
/// Sets of a network's nodes. Each is sorted, and holds both twins of a reversible reaction or neither.

namespace Gecode {

/// The nodes that a user means by `text`: one node, as for Network::find(), or a set. An exact id always wins.
///
/// | Text | Set |
/// | --- | --- |
/// | `type:gene` | nodesOfType() |
/// | `ec:2.7` | nodesWithEc() |
/// | `compartment:c` | nodesInCompartment() |
/// | `class:currency`, `class:transport`, `class:biomass` | currencyMetabolites() and so on |
/// | `KEY:VALUE`, `KEY=VALUE` | nodesWithAttribute() |
/// | `KEY>1`, `KEY<=0.05`, `abs(KEY)>1` | the nodes with such a number as the attribute |
/// | `A & B`, `A & !B`, `!A` | the nodes of A that are, or are not, in B; those not in A |
///
/// Never empty: throws InputError, which says what exists, for a set that is misspelt or has no node.
GECODE_GRAPH_EXPORT std::vector<int> selectNodes(const Network& network, std::string_view text);

/// The nodes of this type or one below it.
GECODE_GRAPH_EXPORT std::vector<int> nodesOfType(const Network& network, NodeType type);
/// The nodes with an EC number in this class, such as "2.7", "2.7.-.-" or "2.7.1.11". Throws InputError if it is none.
GECODE_GRAPH_EXPORT std::vector<int> nodesWithEc(const Network& network, std::string_view ecClass);
/// The nodes in the compartment with this id, or else this name. A transform that states no compartment is in those of
/// its substrates and products.
GECODE_GRAPH_EXPORT std::vector<int> nodesInCompartment(const Network& network, std::string_view compartment);
/// The nodes with this among the attribute's values, in any case; `*` stands for any text.
GECODE_GRAPH_EXPORT std::vector<int> nodesWithAttribute(const Network& network, std::string_view key,
                                                        std::string_view value);

/// Water, protons, small inorganic compounds, and the carriers of energy, electrons and acyl groups, such as ATP, NADH
/// and coenzyme A, in every compartment.
GECODE_GRAPH_EXPORT std::vector<int> currencyMetabolites(const Network& network);
/// A warning if the network is a model of some size in which none of the main ones is recognised; otherwise empty.
GECODE_GRAPH_EXPORT std::string currencyDoubt(const Network& network);
/// The reactions that move a compound from one compartment to another.
GECODE_GRAPH_EXPORT std::vector<int> transportReactions(const Network& network);
/// The pseudo-reactions that stand for growth.
GECODE_GRAPH_EXPORT std::vector<int> biomassReactions(const Network& network);

/// The nodes as Gecode's constraints take them, as in `nodeCount(home, x, toIntSet(kinases), n)`.
GECODE_GRAPH_EXPORT IntSet toIntSet(const std::vector<int>& nodes);

/// A cost for each node. An entity costs the number of transforms that have it as a substrate or product: twins count
/// once, and so does a transform that has it on both sides. A transform or a control costs 1, and a node of a plain
/// graph its number of edges.
GECODE_GRAPH_EXPORT std::vector<int> degreeCosts(const Network& network);

}  // namespace Gecode
