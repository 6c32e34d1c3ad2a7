#include "program/cli/session.hh"

#include <algorithm>
#include <filesystem>

#include "program/cli/query-pool.hh"

namespace Gecode::Graphs::Cli {
namespace {

ExitStatus exitStatusOf(SearchStatus status) {
  if (status == SearchStatus::None) return ExitStatus::ProvedNone;
  return status == SearchStatus::Unknown ? ExitStatus::Stopped : ExitStatus::Answered;
}

}  // namespace

Session::Session(const CommonOptions& options, JobDigest job, Explorer explorer, StandardOutput& output)
    : options(options),
      output(output),
      share(options.shard()),
      job(std::move(job)),
      reading(options.readOptions()),
      searching(options.searchSettings()),
      stopRequested(catchInterrupt()) {
  if (share) allowOnlyJson("a shard");
  if (!options.outputFile.empty()) file.emplace(options.outputFile);
  if (explorer != nullptr) {
    searching.explorer = [this, explorer](Space& root, bool optimising) {
      progress.activity("");
      explored = true;
      endOnInterrupt(true);
      explorer(root, optimising);
    };
  }
  searching.interrupt = &stopRequested;
  if (progress.visible()) searching.progress = [this](const SearchProgress& state) { progress.search(state); };
}

Network Session::read(const std::string& path) {
  const bool standardInput = path == "-";
  if (standardInput && std::exchange(standardInputRead, true)) throw InputError("standard input can be read only once");
  std::error_code absent;
  if (file && std::filesystem::equivalent(path, options.outputFile, absent)) {
    throw InputError(path, 0, "-o would overwrite the network that is read");
  }
  if (share) job.addFile(path);
  // Standard input may never come, and there is no answer to lose yet.
  endOnInterrupt(standardInput);
  progress.activity(standardInput ? "" : "reading");
  Network network = readNetwork(path, reading);
  endOnInterrupt(false);
  warn(network.warnings());
  progress.activity("searching");
  return network;
}

void Session::allowOnlyJson(const std::string& what) const {
  if (!options.outputFile.empty() && std::filesystem::path(options.outputFile).extension() != ".json")
    throw InputError(what + " can be saved only as .json");
}

void Session::warn(const std::vector<std::string>& warnings) {
  const auto hidden = progress.hide();
  for (const std::string& warning : warnings) {
    if (warned.insert(warning).second) complain("warning: " + warning);
  }
}

bool Session::print(const Answer& answer, const std::string& heading) {
  warn(answer.warnings);
  const auto hidden = progress.hide();
  if (options.json) {
    answer.writeJson(output.stream());
  } else {
    answer.writeText(output.stream() << heading);
  }
  return output.flush();
}

void Session::deliver(const Answer& answer) {
  progress.activity("");
  status = exitStatusOf(answer.outcome.status);
  if (options.gist && !explored) warn({"Gist is not opened, as this query ended before any search"});
  print(answer, "");
  if (file) file->add(answer);
  save();
}

void Session::save() {
  if (!file) return;
  endOnInterrupt(true);
  progress.activity("saving");
  warn(file->save());
  progress.activity("");
}

void Session::deliverShareable(ShardJoin join, const Query& query) {
  if (!share) return deliver(*query(0, searching));
  SearchSettings part = searching;
  part.shard = *share;
  const std::unique_ptr<Answer> answer = query(0, part);
  warn(answer->warnings);
  ShardAnswer wrapped(*share, job, join);
  wrapped.add(*answer);
  deliver(wrapped);
}

void Session::deliverBatch(std::size_t size, const Query& query, ShardJoin::Rule rule) {
  if (!share) {
    runBatch(size, query, [&](const Answer& answer, std::size_t number) {
      const char* const lead = number == 1 ? "Query " : "\nQuery ";
      const bool heard = print(answer, lead + std::to_string(number) + " of " + std::to_string(size) + "\n");
      if (file) file->add(answer, number);
      return heard || file;
    });
    return save();
  }
  std::vector<std::size_t> own;
  for (std::size_t index = 0; index < size; index++)
    if (share->owns(index)) own.push_back(index);
  ShardAnswer wrapped(*share, job, {rule, size});
  const auto ownQuery = [&](std::size_t index, const SearchSettings& settings) { return query(own[index], settings); };
  const auto wrap = [&](const Answer& answer, std::size_t) {
    warn(answer.warnings);
    wrapped.add(answer);
    return true;
  };
  if (!runBatch(own.size(), ownQuery, wrap)) wrapped.outcome.status = SearchStatus::Unknown;
  deliver(wrapped);
}

bool Session::runBatch(std::size_t size, const Query& query, const Taker& take) {
  if (options.gist) throw InputError("--gist explores one query, not a batch");
  const std::size_t workers = std::clamp<std::size_t>(size, 1, searching.threads);
  SearchSettings each = searching;
  each.threads /= workers;
  each.progress = nullptr;
  std::atomic<std::size_t> finished{0};
  const auto runOne = [&](std::size_t index) {
    auto answer = query(index, each);
    progress.batch(++finished, size);
    return answer;
  };

  progress.activity("searching");
  progress.batch(0, size);
  QueryPool pool(size, runOne, stopRequested);
  for (std::size_t i = 0; workers > 1 && i < workers; i++) pool.addWorker();
  std::size_t delivered = 0;
  while (const std::unique_ptr<Answer> answer = pool.next())
    if (!take(*answer, ++delivered)) return true;
  progress.activity("");
  if (delivered == size) return true;
  status = ExitStatus::Stopped;
  complain("interrupted after " + std::to_string(delivered) + " of " + std::to_string(size) + " queries");
  return false;
}

}  // namespace Gecode::Graphs::Cli
