#include "program/cli/terminal.hh"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <iomanip>
#include <sstream>

#include <gecode/graph/bio/error.hh>
#include <utility>
#include "program/cli/declarations.hh"

namespace Gecode::Graphs::Cli {
namespace {

std::size_t terminalWidth() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool terminalCanRedraw() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::strcmp(kind, "dumb") != 0);
}

}  // namespace

StandardOutput::StandardOutput() : buffer(1 << 14), out(this) { setp(buffer.data(), buffer.data() + buffer.size()); }

bool StandardOutput::flush() {
  sync();
  if (error != 0 && error != EPIPE) {
    throw InputError(std::string("cannot write to standard output: ") + std::strerror(error));
  }
  return error == 0;
}

int StandardOutput::overflow(int c) {
  if (sync() != 0) return traits_type::eof();
  return c == traits_type::eof() ? 0 : sputc(static_cast<char>(c));
}

int StandardOutput::sync() {
  for (const char* next = pbase(); next < pptr() && error == 0;) {
    const ssize_t written = write(STDOUT_FILENO, next, pptr() - next);
    if (written >= 0) {
      next += written;
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  setp(pbase(), epptr());
  return error == 0 ? 0 : -1;
}

void complain(const std::string& message) { std::fprintf(stderr, "%s: %s\n", programName, message.c_str()); }

ProgressLine::ProgressLine() {
  if (terminalCanRedraw()) painter = std::thread([this] { paintUntilClosed(); });
}

ProgressLine::~ProgressLine() {
  if (!visible()) return;
  {
    const auto lock = hide();
    closed = true;
  }
  closing.notify_one();
  painter.join();
}

void ProgressLine::activity(const std::string& what) {
  const auto lock = hide();
  doing = what;
  searched.reset();
  queries = 0;
}

void ProgressLine::search(const SearchProgress& state) {
  const std::lock_guard<std::mutex> lock(mutex);
  searched = state;
}

void ProgressLine::batch(std::size_t done, std::size_t size, const char* items) {
  const std::lock_guard<std::mutex> lock(mutex);
  batchItems = items;
  queriesDone = done;
  queries = size;
}

std::unique_lock<std::mutex> ProgressLine::hide() {
  std::unique_lock<std::mutex> lock(mutex);
  erase();
  return lock;
}

void ProgressLine::erase() {
  if (std::exchange(painted, false)) std::fputs("\r\033[K", stderr);
}

void ProgressLine::paintUntilClosed() {
  using std::chrono::milliseconds;
  std::unique_lock<std::mutex> lock(mutex);
  for (milliseconds pause(1000); !closing.wait_for(lock, pause, [this] { return closed; }); pause = milliseconds(100)) {
    if (doing.empty()) continue;
    std::fprintf(stderr, "\r%s\033[K", text().substr(0, terminalWidth() - 1).c_str());
    painted = true;
  }
}

std::string ProgressLine::text() const {
  constexpr std::size_t barWidth = 30;
  std::ostringstream line;
  line << std::fixed << std::setprecision(1)
       << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << " s  " << std::defaultfloat
       << std::setprecision(10);
  if (queries > 0) {
    const std::size_t filled = barWidth * queriesDone / queries;
    line << '[' << std::string(filled, '#') << std::string(barWidth - filled, '.') << "] " << queriesDone << " of "
         << queries << ' ' << batchItems;
  } else if (searched) {
    line << searched->searchNodes << " search nodes";
    if (searched->best) line << "  best " << *searched->best;
    if (searched->bound) line << "  bound " << *searched->bound;
  } else {
    line << doing;
  }
  return line.str();
}

}  // namespace Gecode::Graphs::Cli
