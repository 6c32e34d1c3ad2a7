#pragma once

#include <gecode/graph/bio/answer.hh>

#include "view/picture/dot.hh"

namespace Gecode::Graphs::Draw {

/// The DOT text of one picture of the figures, which are of one kind. Throws InputError if it would be too large.
/// `screen` asks for the resolution of a bitmap.
std::string pictureSource(const std::vector<Figure>& figures, bool screen);

/// Adds an alignment at fixed positions, from `left` on, and returns where it ends.
double drawAlignment(DotWriter& dot, const Figure& figure, double left);

}  // namespace Gecode::Graphs::Draw
