#pragma once

#include <gecode/graph/bio/save.hh>

#include "view/picture/dot.hh"

namespace Gecode::Graphs::Draw {

struct Picture {
  /// DOT texts with ever plainer layouts, for when Graphviz fails on the one before.
  std::vector<std::string> sources;
  std::vector<std::string> warnings;
};

/// One picture of the figures, which are of one kind. Throws InputError if it would be too large. `screen` asks for the
/// resolution of a bitmap.
Picture pictureOf(const std::vector<Figure>& figures, const PictureOptions& options, bool screen);

/// Adds an alignment at fixed positions, from `left` on, and returns where it ends.
double drawAlignment(DotWriter& dot, const Figure& figure, double left);

}  // namespace Gecode::Graphs::Draw
