// The window of an inspector, and what Gist calls.
#include <QAction>
#include <QFileDialog>
#include <QMainWindow>
#include <QMessageBox>
#include <QPointer>
#include <QTimer>
#include <QToolBar>
#include <gecode/graph/inspectors.hh>

#include "view/inspector/canvas.hh"
#include "view/inspector/display-guard.hh"

namespace Gecode {
namespace {

using Graphs::Show::Canvas;
using Graphs::Show::DisplayGuard;
using Graphs::Show::Scene;

void askAndSave(Canvas* canvas) {
  // Gist may close, and take the canvas with it, while a dialog is open.
  const QPointer<Canvas> alive = canvas;
  const QString file =
      QFileDialog::getSaveFileName(nullptr, "Save the drawing", "domain.png", "PNG or PDF (*.png *.pdf)");
  if (file.isEmpty() || !alive) return;
  if (!canvas->save(file)) {
    QMessageBox::warning(nullptr, "Save the drawing",
                         "<p>" + file.toHtmlEscaped() + " cannot be written. Its name must end in .png or .pdf.</p>");
  }
}

std::unique_ptr<QMainWindow> windowAround(Canvas* canvas, const std::string& title) {
  auto window = std::make_unique<QMainWindow>();
  window->setWindowTitle(QString::fromStdString(title + " inspector"));
  window->setCentralWidget(canvas);
  // The keys stay with Gist's tree, and this window alone does not keep the program running.
  window->setAttribute(Qt::WA_ShowWithoutActivating);
  window->setAttribute(Qt::WA_QuitOnClose, false);
  window->setContextMenuPolicy(Qt::NoContextMenu);
  window->resize(900, 640);
  QToolBar* tools = window->addToolBar("View");
  tools->setMovable(false);
  tools->addAction("Zoom in", [canvas] { canvas->zoom(1.3); })->setShortcut(Qt::Key_Plus);
  tools->addAction("Zoom out", [canvas] { canvas->zoom(1 / 1.3); })->setShortcut(Qt::Key_Minus);
  tools->addAction("Fit", [canvas] { canvas->fit(); })->setShortcut(Qt::Key_0);
  tools->addAction("Save...", [canvas] { askAndSave(canvas); })->setShortcut(QKeySequence::Save);
  return window;
}

}  // namespace

class GECODE_GRAPH_HIDDEN DomainInspector::Display {
 public:
  /// Gist lists each inspector by name, so each occasion for drawing needs one of its own.
  class Follower : public Gist::Inspector {
   public:
    Follower(Display& display, const char* occasion, int delay) : display(display), occasion(occasion), delay(delay) {}

    void inspect(const Space& space) override {
      if (!display.window || display.window->isVisible()) display.show(display.sceneOf(space), delay);
    }
    std::string name() override { return display.title + occasion; }

   private:
    Display& display;
    const char* occasion;
    int delay;
  };

  Display(std::string title, Describer describe) : title(std::move(title)), describe(std::move(describe)) {}

  Scene sceneOf(const Space& space) const {
    Scene scene = describe(space);
    if (space.failed()) scene.caption = "Failed, in this state. " + scene.caption;
    return scene;
  }

  /// Of the scenes that come within `delay` milliseconds only the last is drawn, so that drawing holds up no search.
  void show(Scene scene, int delay = 0) {
    const bool first = !window;
    if (first) window = windowAround(canvas = new Canvas, title);
    const bool scheduled = waiting.has_value();
    waiting = std::move(scene);
    if (first || delay == 0) {
      drawWaiting();
      window->show();
    } else if (!scheduled) {
      QTimer::singleShot(delay, canvas, [this] { drawWaiting(); });
    }
  }

  void close() {
    window.reset();
    waiting.reset();
  }

  const std::string title;
  std::unique_ptr<QMainWindow> window;
  Follower moves{*this, " on moving", 0}, solutions{*this, " on solutions", 100};

 private:
  void drawWaiting() {
    if (waiting) canvas->show(*std::exchange(waiting, std::nullopt));
  }

  const Describer describe;
  const DisplayGuard guard;
  Canvas* canvas = nullptr;
  std::optional<Scene> waiting;
};

DomainInspector::DomainInspector(std::string name, Describer describe)
    : display(std::make_unique<Display>(std::move(name), std::move(describe))) {}

DomainInspector::~DomainInspector() = default;

Gist::Inspector* DomainInspector::onMove() { return &display->moves; }
Gist::Inspector* DomainInspector::onSolution() { return &display->solutions; }
std::string DomainInspector::name() { return display->title; }
void DomainInspector::finalize() { display->close(); }

void DomainInspector::inspect(const Space& space) {
  display->show(display->sceneOf(space));
  display->window->raise();
}

void DomainInspector::compare(const Space& first, const Space& second) {
  Scene scene = display->sceneOf(second);
  markChanges(scene, display->sceneOf(first));
  display->show(std::move(scene));
  display->window->raise();
}

}  // namespace Gecode
