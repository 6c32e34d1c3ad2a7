#include <filesystem>
#include <gecode/graph/bio/read.hh>

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/rows.hh"
#include "bio/read/xml.hh"

namespace Gecode {

using namespace Graphs;

namespace {

struct Format {
  std::string_view name, description;
  NetworkBuilder (*read)(Source&, const ReadOptions&);
  /// Whether the content has this format's mark; null if it has none.
  bool (*recognises)(const Source&);
  /// With a space before and after each.
  std::string_view extensions;
};

bool looksLikeJson(const Source& source) {
  std::string_view text = trimmed(source.text);
  if (startsWith(text, "[") && endsWith(text, "]")) text = trimmed(text.substr(1));
  return startsWith(text, "{") &&
         (startsWith(trimmed(text.substr(1)), "\"") || startsWith(trimmed(text.substr(1)), "}"));
}

/// In the order in which they are tried.
constexpr Format formats[] = {
    {"sbml", "SBML", readSbml, [](const Source& source) { return xmlRootName(source.text) == "sbml"; }, " sbml "},
    {"kgml", "a KEGG map", readKgml, [](const Source& source) { return xmlRootName(source.text) == "pathway"; },
     " kgml "},
    {"graphml", "GraphML", readGraphml, [](const Source& source) { return xmlRootName(source.text) == "graphml"; },
     " graphml "},
    {"cobra-mat", "a COBRA model of MATLAB", readCobraMatlab, [](const Source& source) { return source.isMatlab(); },
     ""},
    {"json", "COBRA JSON", readJson, looksLikeJson, " json cyjs cx cx2 "},
    {"cobra-json", "COBRA JSON", readJson, nullptr, ""},
    {"cobra-yaml", "COBRA YAML", readCobraYaml, looksLikeYaml, " yml yaml "},
    {"dot", "DOT", readDot, looksLikeDot, " dot gv "},
    {"gml", "GML", readGml, looksLikeGml, " gml "},
    {"bionet", "bionet", readBionet, looksLikeBionet, " bionet "},
    {"pajek", "Pajek", readPajek, looksLikePajek, " paj "},
    {"mitab", "PSI-MITAB", readMitab, looksLikeMitab, " mitab "},
    {"dimacs", "DIMACS", readDimacs, looksLikeDimacs, " dimacs clq col "},
    {"stp", "STP", readStp, looksLikeStp, " stp "},
    {"hcp", "HCP", readHcp, looksLikeHcp, " hcp "},
    {"equations", "reaction equations", readEquations, nullptr, ""},
    {"lad", "LAD", readLad, nullptr, " lad "},
    {"directedlad", "LAD", readLad, nullptr, ""},
    {"vertexlabelledlad", "LAD", readLad, nullptr, ""},
    {"labelledlad", "LAD", readLad, nullptr, ""},
    {"sif", "SIF", readSif, nullptr, " sif "},
    {"matrix", "an adjacency matrix", readMatrix, nullptr, ""},
    {"adjlist", "adjacency lists", readAdjacencyList, nullptr, " adjlist "},
    {"csv", "an edge table", readEdges, nullptr, ""},
    {"edges", "an edge table", readEdges, nullptr, ""}};

const Format& formatNamed(std::string_view name) {
  std::string known;
  for (const Format& format : formats) {
    if (format.name == name) return format;
    known.append(" ").append(format.name);
  }
  throw InputError("unknown format " + inQuotes(name) + "; the formats are" + known);
}

/// Enough whole lines to tell one kind of table from another, whatever the size of the file.
Source firstRowsOf(const Source& source) {
  constexpr std::size_t leastBytes = 1 << 14;
  std::size_t end = 0;
  for (int line = 0; end < source.text.size() && (line < 2 * sampledRows || end < leastBytes); line++)
    end = std::min(source.text.find('\n', end), source.text.size()) + 1;
  Source start{source.name, source.text.substr(0, end), {}};
  start.sheets.resize(source.sheets.size());
  return start;
}

const Format& formatOf(const Source& source, const ReadOptions& options) {
  if (source.isMatlab()) return formatNamed("cobra-mat");
  if (!options.format.empty()) return formatNamed(options.format);
  for (const Format& format : formats)
    if (format.recognises && format.recognises(source)) return format;
  const auto isNamed = [extension = " " + source.extension() + " "](const Format& format) {
    return contains(format.extensions, extension);
  };
  const Format* const named = std::find_if(std::begin(formats), std::end(formats), isNamed);
  if (named != std::end(formats) && !isAmong(named->name, {"lad", "sif", "adjlist"})) return *named;
  refuseForeignFormats(source);
  if (!options.columns.empty() || options.header) return formatNamed("edges");
  if (source.extension() != "sif" && looksLikeLad(source)) return formatNamed("lad");
  const Source start = firstRowsOf(source);
  if (named == std::end(formats) && looksLikeEquations(start)) return formatNamed("equations");
  if (looksLikeEdgeTable(start)) return formatNamed("edges");
  if (named != std::end(formats)) return *named;
  return formatNamed(looksLikeSif(start)              ? "sif"
                     : looksLikeMatrix(start)         ? "matrix"
                     : looksLikeAdjacencyList(source) ? "adjlist"
                                                      : "edges");
}

/// Moves to the sheet that the options name, or else to the first that plainly holds a network, or else to the first.
void chooseSheet(Source& source, const ReadOptions& options) {
  std::vector<std::string> names;
  for (std::size_t sheet = 0; sheet < source.sheets.size(); sheet++) {
    source.moveToSheet(sheet);
    names.push_back(inQuotes(source.sheets[sheet].name));
    if (options.sheet.empty() ? looksLikeEquations(source) || looksLikeEdgeTable(source) || looksLikeMatrix(source)
                              : equalsIgnoringCase(options.sheet, source.sheets[sheet].name))
      return;
  }
  const std::size_t number = options.sheet.empty() ? 1 : toInteger(options.sheet).value_or(0);
  if (number < 1 || number > names.size())
    source.fail(0, "it has no sheet " + inQuotes(options.sheet) + ", but " + joined(names));
  source.moveToSheet(number - 1);
}

/// Passes on what the reader has to say about the source.
NetworkBuilder withFindings(NetworkBuilder builder, Source& source) {
  for (std::string& warning : source.warnings) builder.warn(std::move(warning));
  builder.addInterpretation(source.kind);
  builder.addInterpretation(builder.isDirected() ? "directed" : "undirected");
  for (const std::string& remark : source.remarks) builder.addInterpretation(remark);
  return builder;
}

NetworkBuilder readSource(Source source, const ReadOptions& options) {
  if (!source.sheets.empty()) chooseSheet(source, options);
  if (trimmed(source.text).empty()) source.fail(0, "the file is empty");
  const Format& format = formatOf(source, options);
  if (format.read != readEdges && format.read != readMatrix && (options.swapColumns || !options.columns.empty()))
    source.warn(0,
                "this is " + std::string(format.name) + ", not a table, so the choice of columns does not apply to it");
  source.kind = format.description;
  return withFindings(format.read(source, options), source);
}

/// Builds what `read` gives, and sees to it that every error names a file.
template <class Read>
Network finish(const std::string& name, const ReadOptions& options, Read read) {
  try {
    NetworkBuilder builder = read();
    if (!options.nodeTable.empty()) applyNodeTable(builder, options);
    return withMarkedTwins(builder.build());
  } catch (const InputError& error) {
    if (startsWith(error.what(), name) || (!options.nodeTable.empty() && startsWith(error.what(), options.nodeTable)))
      throw;
    throw InputError(name, 0, error.what());
  } catch (const std::bad_alloc&) {
    throw InputError(name, 0, "there is not enough memory to read it");
  }
}

}  // namespace

std::vector<std::string> formatNames() {
  std::vector<std::string> names;
  for (const Format& format : formats) names.emplace_back(format.name);
  return names;
}

Network readNetwork(const std::string& path, const ReadOptions& options) {
  return finish(path == "-" ? "standard input" : path, options, [&] {
    std::error_code ignored;
    if (path == "-" || !std::filesystem::is_directory(path, ignored))
      return readSource(Source::load(path, options), options);
    if (!options.format.empty() && options.format != "kgml")
      throw InputError(path, 0, "this is a folder, and only KGML files are merged");
    Source folder{path, "", {}};
    return withFindings(readKgmlFolder(folder, options), folder);
  });
}

Network parseNetwork(std::string_view content, const std::string& name, const ReadOptions& options) {
  return finish(name, options,
                [&] { return readSource(Source::decode(std::string(content), name, options), options); });
}

}  // namespace Gecode
