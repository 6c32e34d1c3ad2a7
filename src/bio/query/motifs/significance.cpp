#include "bio/query/motifs/significance.hh"

#include <cmath>
#include <iomanip>
#include <map>
#include <mutex>
#include <sstream>

#include "bio/query/answer-json.hh"

namespace Gecode::Graphs {

namespace {

/// The running mean and variance of one count (Welford 1962).
class Moments {
 public:
  void add(std::uint64_t count, std::uint64_t real) {
    const double offset = static_cast<double>(count) - mean;
    mean += offset / static_cast<double>(++size);
    squares += offset * (static_cast<double>(count) - mean);
    asMany += count >= real ? 1 : 0;
  }

  Significance of(std::uint64_t real) const {
    const double sd = size > 1 ? std::sqrt(squares / static_cast<double>(size - 1)) : 0;
    const double excess = static_cast<double>(real) - mean;
    Significance figures{size, mean, sd, std::nullopt, static_cast<double>(asMany + 1) / static_cast<double>(size + 1)};
    if (sd > 0 || excess == 0) figures.z = excess == 0 ? 0 : excess / sd;
    return figures;
  }

 private:
  std::size_t size = 0, asMany = 0;
  double mean = 0, squares = 0;
};

std::string withDigits(double value, int digits, bool afterPoint) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << (afterPoint ? std::fixed : std::defaultfloat) << std::setprecision(digits) << value;
  return text.str();
}

}  // namespace

std::vector<Significance> compareWithRandom(const Counts& real, const RandomNetworks& random, SearchRun& run,
                                            const std::function<Counts(std::uint64_t)>& countIn,
                                            SearchOutcome& outcome) {
  std::vector<Moments> moments(real.size());
  // Sums are rounded, so the networks are added in the order of their numbers whichever thread finishes first.
  std::map<std::uint64_t, Counts> waiting;
  std::size_t done = 0;
  std::mutex mutex;
  run.eachSearch(random.count, [&](std::uint64_t number) {
    Counts counts;
    try {
      counts = countIn((std::uint64_t{run.settings().seed} << 32) + number);
    } catch (const Stopped&) {
      return false;
    }
    const std::lock_guard<std::mutex> lock(mutex);
    waiting.emplace(number, std::move(counts));
    for (; !waiting.empty() && waiting.begin()->first == done; done++) {
      for (std::size_t at = 0; at < real.size(); at++) moments[at].add(waiting.begin()->second[at], real[at]);
      waiting.erase(waiting.begin());
    }
    if (random.progress) random.progress(done);
    return true;
  });

  const bool whole = done == random.count;
  outcome = run.finish(whole || outcome.count == 0, outcome.count, SearchStatus::Complete);
  if (!whole) {
    const std::string cause = run.finish(false, 0, SearchStatus::Complete).note;
    outcome.note = (cause.empty() ? "stopped by a count that does not fit in 64 bits" : cause) + " after " +
                   std::to_string(done) + " of " + std::to_string(random.count) + " random networks";
  }
  std::vector<Significance> figures;
  for (std::size_t at = 0; at < real.size() && done > 0; at++) figures.push_back(moments[at].of(real[at]));
  return figures;
}

void addFigures(Json& json, const Significance& significance) {
  json["mean"] = significance.mean;
  json["sd"] = significance.sd;
  json["z"] = significance.z ? Json(*significance.z) : Json();
  json["p"] = significance.p;
}

std::vector<std::string> figureTexts(const Significance& significance) {
  return {withDigits(significance.mean, 2, true), withDigits(significance.sd, 2, true),
          significance.z ? withDigits(*significance.z, 2, true) : "NA", withDigits(significance.p, 3, false)};
}

}  // namespace Gecode::Graphs
