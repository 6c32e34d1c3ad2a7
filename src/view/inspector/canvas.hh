#pragma once

#include <QWidget>
#include <optional>

#include "view/inspector/scene.hh"

namespace Gecode::Graphs::Show {

/// Draws a scene. The wheel zooms and dragging pans; names keep their size, so zooming in reveals names.
class Canvas : public QWidget {
 public:
  Canvas();

  void show(Scene shown);
  /// Zooms every panel about its centre.
  void zoom(double factor);
  void fit();
  /// Saves what is in view, as PDF or in a bitmap format, and says whether that succeeded.
  bool save(const QString& file);

  const Scene& scene() const { return current; }
  /// Where a node is drawn, if it is.
  std::optional<QPointF> pointOf(int panel, int node) const;

 protected:
  void paintEvent(QPaintEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;

 private:
  struct Viewport {
    Layout layout;
    /// The panel's nodes that are drawn, in increasing order.
    std::vector<int> nodes;
    /// The part of the layout that fills the panel's area before any zooming.
    QRectF bounds;
    double magnification = 1;
    QPointF shift;
  };
  struct Place {
    int panel = -1, node = -1;
  };

  QRectF areaOf(int panel) const;
  /// Pixels for a unit of the layout, across and down.
  QSizeF unitOf(int panel) const;
  /// The size of nodes and lines: 1, or less in a crowded panel.
  double weightOf(int panel) const;
  /// The directions from a node to those that it has edges to, other than excluded ones.
  std::vector<QPointF> bearingsOf(int panel, int node) const;
  int panelAt(QPointF point) const;
  Place nodeAt(QPointF point) const;
  void zoom(int panel, double factor, QPointF about);

  void paint(QPainter& painter) const;
  void paintEdges(QPainter& painter, int panel) const;
  void paintNodes(QPainter& painter, int panel) const;
  void paintLabels(QPainter& painter, int panel) const;
  void paintLinks(QPainter& painter) const;
  void paintMargins(QPainter& painter) const;

  Scene current;
  std::vector<Viewport> viewports;
  QPointF dragged;
  int draggedPanel = 0;
  Place hovered;
};

}  // namespace Gecode::Graphs::Show
