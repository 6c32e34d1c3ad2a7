#pragma once

/// \file
/// Everything a model needs: graph and map variables, their constraints and branchers, and Gecode's own modelling and
/// search.

#include <gecode/graph/assign.hh>
#include <gecode/graph/basic.hh>
#include <gecode/graph/best.hh>
#include <gecode/graph/boost.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/brancher.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/expression.hh>
#include <gecode/graph/facts.hh>
#include <gecode/graph/hyperpath.hh>
#include <gecode/graph/kept.hh>
#include <gecode/graph/map-branch.hh>
#include <gecode/graph/map.hh>
#include <gecode/graph/match-search.hh>
#include <gecode/graph/match.hh>
#include <gecode/graph/motifs.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/packing.hh>
#include <gecode/graph/path.hh>
#include <gecode/graph/reify.hh>
#include <gecode/graph/relation.hh>
#include <gecode/graph/search.hh>
#include <gecode/graph/steiner.hh>
#include <gecode/graph/stop.hh>
#include <gecode/graph/trace.hh>
#include <gecode/graph/tree.hh>
#include <gecode/graph/version.hh>
#include <gecode/graph/view.hh>
#include <gecode/graph/weights.hh>
#include <gecode/minimodel.hh>
#include <gecode/search.hh>
