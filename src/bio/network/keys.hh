#pragma once

#include <string_view>

/// Words that one part of the library writes into a network and another looks for, besides those of Attribute.
namespace Gecode::Graphs::Key {

/// A reaction's coefficient in the objective, which is to be maximised.
constexpr std::string_view objective = "objective_coefficient";
/// `true` on a species whose amount reactions do not change.
constexpr std::string_view boundary = "boundary";
/// Further names of a node.
constexpr std::string_view synonym = "synonym";
/// In place of a database in an xref: a gene's label in SBML.
constexpr std::string_view geneLabel = "label";
/// In the id of a protein or an assembly that stands for a part of a gene rule.
constexpr std::string_view rulePart = ".part";

}  // namespace Gecode::Graphs::Key
