#pragma once

#include <QString>
#include <cstdio>
#include <cstdlib>

namespace Gecode::Graphs::Show {

/// While one of these exists, Qt's abort for want of a display is a message and an exit.
class DisplayGuard {
 public:
  DisplayGuard() {
    if (guards++ == 0) previous = qInstallMessageHandler(handle);
  }
  DisplayGuard(const DisplayGuard&) = delete;
  DisplayGuard& operator=(const DisplayGuard&) = delete;
  ~DisplayGuard() {
    if (--guards == 0) qInstallMessageHandler(previous);
  }

 private:
  static void handle(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    if (!message.contains("platform plugin") && !message.contains("connect to display")) {
      return previous(type, context, message);
    }
    if (type != QtFatalMsg) return;
    const QByteArray display = qgetenv("DISPLAY");
    const QByteArray cause = display.isEmpty() ? "DISPLAY is not set" : "Qt cannot open " + display;
    std::fprintf(stderr, "Gist needs a display, and %s. Run it on a desktop, or log in with ssh -X.\n", cause.data());
    std::fflush(nullptr);
    std::_Exit(2);
  }

  static inline int guards = 0;
  static inline QtMessageHandler previous = nullptr;
};

}  // namespace Gecode::Graphs::Show
