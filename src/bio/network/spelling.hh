#pragma once

#include <gecode/graph/bio/network.hh>
#include <string>

#include "bio/network/text.hh"

/// \file
/// The many spellings of one id or name in metabolic models.

namespace Gecode::Graphs {

/// The id as people type it, in lower case, without SBML's prefix and escapes, and with one _ for any punctuation:
/// glc_d_e for M_glc__D_e, M_glc_D_LSQBKT_e_RSQBKT_ and glc-D[e].
std::string plainId(std::string_view id);
/// The node's name in lower case, without the compartment, formula or charge that some models append.
std::string plainName(const Network& network, int node);

/// As R, pandas and spreadsheets write a measurement that is missing.
inline bool isMissingNumber(std::string_view value) {
  return isAmong(lowered(trimmed(value)), {"", "na", "n/a", "nan", "null", "#n/a"});
}

}  // namespace Gecode::Graphs
