#pragma once

/// \file
/// Networks: their files, their rules, and the queries of the gecode-graph program.

#include <gecode/graph.hh>
#include <gecode/graph/bio/align-model.hh>
#include <gecode/graph/bio/align.hh>
#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/extract.hh>
#include <gecode/graph/bio/info.hh>
#include <gecode/graph/bio/language.hh>
#include <gecode/graph/bio/match.hh>
#include <gecode/graph/bio/motifs.hh>
#include <gecode/graph/bio/network.hh>
#include <gecode/graph/bio/path.hh>
#include <gecode/graph/bio/reach.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/graph/bio/rules.hh>
#include <gecode/graph/bio/running.hh>
#include <gecode/graph/bio/scope.hh>
#include <gecode/graph/bio/select.hh>
#include <gecode/graph/bio/shard.hh>
#include <gecode/graph/bio/write.hh>
