#include <gecode/graph/version.hh>

const char* Gecode::graphVersion() { return GECODE_GRAPH_VERSION; }
