#pragma once

#include <gecode/graph/search.hh>

#include "program/flatzinc/globals.hh"
#include "program/flatzinc/transcript.hh"

namespace Gecode::Graphs {

/// A FlatZinc model, with this library's branchers and search.
class FlatZincModel : public FlatZinc::FlatZincSpace {
 public:
  using FlatZincSpace::FlatZincSpace;

  /// The model's own search and then the graph branchers; or, if it has none or that is free, the search of minimize().
  /// Gecode's defaults take what is left. Restart annotations change `options`.
  void postBranchers(const GraphGlobals& graphs, const std::vector<ModelRow>& rows, FlatZinc::Printer& printer,
                     FlatZinc::FlatZincOptions& options);
  /// Writes the solutions and the status, and the statistics if they are asked for.
  void search(SearchRun& run, const FlatZinc::Printer& printer, const FlatZinc::FlatZincOptions& options,
              Transcript& transcript);

 private:
  bool isListing(const FlatZinc::FlatZincOptions& options) const;
  void branchWithoutDefaults(FlatZinc::AST::Array& search, FlatZinc::Printer& printer,
                             FlatZinc::FlatZincOptions& options);
  Search::Options engineOptions(const SearchRun& run, const FlatZinc::FlatZincOptions& options) const;
};

}  // namespace Gecode::Graphs
