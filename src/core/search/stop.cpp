#include <gecode/graph/stop.hh>
#include <utility>

namespace Gecode {

namespace {

class Never : public StopToken {
  bool stopped() const override { return false; }
};

const Never never;
thread_local const StopToken* currentToken = &never;

}  // namespace

const StopToken& StopToken::current() { return *currentToken; }

StopScope::StopScope(const StopToken& token) : outer(std::exchange(currentToken, &token)) {}
StopScope::~StopScope() { currentToken = outer; }

}  // namespace Gecode
