#pragma once

#include <gecode/graph/bio/read.hh>
#include <string>
#include <string_view>
#include <vector>

#include "bio/network/storage.hh"
#include "bio/read/source.hh"

/// \file
/// The readers, and the tests by which a format is known from its content.

namespace Gecode::Graphs {

class XmlDocument;

NetworkBuilder readSbml(Source& source, const ReadOptions& options);
NetworkBuilder readKgml(Source& source, const ReadOptions& options);
/// Merges the KGML files in and below the folder of this name.
NetworkBuilder readKgmlFolder(Source& folder, const ReadOptions& options);
/// A COBRA model, cyjs, CX2, a node-link graph, or an answer of the program.
NetworkBuilder readJson(Source& source, const ReadOptions& options);
NetworkBuilder readCobraYaml(Source& source, const ReadOptions& options);
NetworkBuilder readCobraMatlab(Source& source, const ReadOptions& options);
NetworkBuilder readEquations(Source& source, const ReadOptions& options);
NetworkBuilder readBionet(Source& source, const ReadOptions& options);

NetworkBuilder readSif(Source& source, const ReadOptions& options);
NetworkBuilder readGraphml(Source& source, const ReadOptions& options);
NetworkBuilder readGml(Source& source, const ReadOptions& options);
NetworkBuilder readDot(Source& source, const ReadOptions& options);
NetworkBuilder readPajek(Source& source, const ReadOptions& options);
NetworkBuilder readMitab(Source& source, const ReadOptions& options);
NetworkBuilder readMatrix(Source& source, const ReadOptions& options);
NetworkBuilder readAdjacencyList(Source& source, const ReadOptions& options);
/// Edge lists, edge tables and the Glasgow solver's CSV.
NetworkBuilder readEdges(Source& source, const ReadOptions& options);

/// The form that the options name, or else the one that the content fits.
NetworkBuilder readLad(Source& source, const ReadOptions& options);
NetworkBuilder readDimacs(Source& source, const ReadOptions& options);
NetworkBuilder readStp(Source& source, const ReadOptions& options);
NetworkBuilder readHcp(Source& source, const ReadOptions& options);

bool looksLikeBionet(const Source& source);
bool looksLikeYaml(const Source& source);
bool looksLikePajek(const Source& source);
bool looksLikeMitab(const Source& source);
bool looksLikeEquations(const Source& source);
bool looksLikeMatrix(const Source& source);
bool looksLikeAdjacencyList(const Source& source);
/// Whether a header names the ends of edges.
bool looksLikeEdgeTable(const Source& source);
bool looksLikeSif(const Source& source);
bool looksLikeGml(const Source& source);
bool looksLikeDot(const Source& source);
bool looksLikeLad(const Source& source);
bool looksLikeDimacs(const Source& source);
bool looksLikeStp(const Source& source);
bool looksLikeHcp(const Source& source);

/// Throws InputError, which names the format and a way to convert it, for what would otherwise pass for an edge list.
void refuseForeignFormats(const Source& source);

/// For the formats in which an edge that is written again with the same label counts once.
class SeenEdges {
 public:
  explicit SeenEdges(bool directed) : directed(directed) {}
  bool isNew(int from, int to, std::string_view label);

 private:
  bool directed;
  IdList keys;
};

/// Gives the attributes in the options' node table to the nodes that it names.
void applyNodeTable(NetworkBuilder& builder, const ReadOptions& options);

/// The influences of an SBML model with the package qual, as arcs with signs.
void readQualitativeModel(NetworkBuilder& builder, Source& source, const XmlDocument& xml);

/// General graph formats have one node for a reversible reaction, with the attribute reversible=true. Makes it twins.
Network withMarkedTwins(const Network& network);

/// The key in lower case if it is one of those that mean the same in every format, or else as it is.
std::string_view standardKey(std::string_view key);
/// Adds an attribute of a general graph format, in which `name` and `type` are the node's own. Skips an empty value.
void describeNode(NetworkBuilder& builder, int node, std::string_view key, std::string_view value);
/// A label, or a column of signs, also gives the edge its Attribute::sign.
void describeEdge(NetworkBuilder& builder, int edge, std::string_view key, std::string_view value);

}  // namespace Gecode::Graphs
