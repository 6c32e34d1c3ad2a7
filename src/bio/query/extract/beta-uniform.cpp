#include <cmath>
#include <gecode/graph/bio/extract.hh>
#include <limits>

#include "bio/network/text.hh"

namespace Gecode {

namespace {

/// The parameters stay this far inside their open intervals, as in BioNet.
constexpr double fitMargin = 1e-5;
/// The shapes that are tried, evenly spaced in their logarithm, before the best is refined.
constexpr int shapesTried = 24;

/// A p-value of 0 is one that underflowed.
double logOfPValue(double p) { return std::log(std::max(p, std::numeric_limits<double>::min())); }

/// The likelihood at the best share of noise for a given shape.
class ProfileLikelihood {
 public:
  explicit ProfileLikelihood(std::vector<double> logs) : logs(std::move(logs)), densities(this->logs.size()) {}

  double at(double shape) {
    for (std::size_t i = 0; i < logs.size(); i++) densities[i] = shape * std::exp((shape - 1) * logs[i]);
    // The likelihood is concave in lambda: Newton's method, within a bracket.
    double low = fitMargin, high = 1 - fitMargin;
    for (double step = 1; std::abs(step) > 1e-9;) {
      double slope = 0, curvature = std::numeric_limits<double>::min();
      for (const double density : densities) {
        const double term = (1 - density) / (lambda + (1 - lambda) * density);
        slope += term;
        curvature += term * term;
      }
      (slope > 0 ? low : high) = lambda;
      const double newton = lambda + slope / curvature;
      step = (newton >= low && newton <= high ? newton : (low + high) / 2) - lambda;
      lambda += step;
    }
    double sum = 0;
    for (const double density : densities) sum += std::log(lambda + (1 - lambda) * density);
    return sum;
  }

  /// The best for the last shape.
  double lambda = 0.5;

 private:
  std::vector<double> logs, densities;
};

double bestShape(ProfileLikelihood& likelihood) {
  const double least = std::log(fitMargin), most = std::log(1 - fitMargin), spacing = (most - least) / shapesTried;
  const auto at = [&](double logShape) { return likelihood.at(std::exp(logShape)); };
  std::pair<double, double> best = {at(least), least};
  for (int step = 1; step <= shapesTried; step++)
    best = std::max(best, std::pair(at(least + step * spacing), least + step * spacing));

  // Golden-section search. `inner` is the best point so far, and `far` the end of the longer part beside it.
  auto [value, inner] = best;
  double near = std::max(inner - spacing, least), far = std::min(inner + spacing, most);
  while (std::abs(far - near) > 1e-6) {
    if (std::abs(far - inner) < std::abs(near - inner)) std::swap(near, far);
    const double probe = inner + (3 - std::sqrt(5.0)) / 2 * (far - inner), there = at(probe);
    if (there > value) {
      near = std::exchange(inner, probe);
      value = there;
    } else {
      far = probe;
    }
  }
  return std::exp(inner);
}

}  // namespace

double BetaUniformFit::score(double pValue) const {
  return (shape - 1) * (logOfPValue(pValue) - logOfPValue(threshold));
}

BetaUniformFit fitBetaUniform(const std::vector<double>& pValues, double fdr) {
  if (!(fdr > 0 && fdr < 1))
    throw InputError("the false discovery rate must lie between 0 and 1, but is " + Graphs::numberText(fdr));
  if (pValues.empty()) throw InputError("there are no p-values to fit");
  std::vector<double> logs;
  for (const double p : pValues) {
    if (!(p >= 0 && p <= 1))
      throw InputError("a p-value must lie between 0 and 1, but one is " + Graphs::numberText(p));
    logs.push_back(logOfPValue(p));
  }
  ProfileLikelihood likelihood(std::move(logs));
  BetaUniformFit fit;
  fit.shape = bestShape(likelihood);
  fit.logLikelihood = likelihood.at(fit.shape);
  fit.lambda = likelihood.lambda;
  fit.fdr = fdr;
  const double noise = fit.lambda + (1 - fit.lambda) * fit.shape;
  fit.threshold = std::min(1.0, std::pow((noise - fdr * fit.lambda) / (fdr * (1 - fit.lambda)), 1 / (fit.shape - 1)));
  fit.count = pValues.size();
  fit.significant = std::count_if(pValues.begin(), pValues.end(), [&](double p) { return fit.score(p) > 0; });
  return fit;
}

}  // namespace Gecode
