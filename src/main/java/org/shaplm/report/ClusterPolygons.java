package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.operation.linemerge.LineMerger;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.polygonize.Polygonizer;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.geometry.Voronoi;

/**
 * One covariate's clusters as polygons of the working plane that tile the domain. A place belongs
 * to the cluster of its nearest site.
 *
 * @param byId the area of cluster {@code id} at {@code id - 1}; empty if it misses the domain
 */
record ClusterPolygons(List<Geometry> byId) {
  /** Finer than the sites' lattice, and coarse enough to join the corners of a regular grid. */
  private static final PrecisionModel PRECISION = new PrecisionModel(0x1p34);

  /** The polygons of each covariate, whose labels per site count from 1. */
  static List<ClusterPolygons> of(Points sites, int[][] labels, Domain domain) {
    return of(sites, labels, domain, false);
  }

  /** With {@code acrossGaps}, the domain only clips: a cell may reach over a hole or a bay. */
  static List<ClusterPolygons> of(Points sites, int[][] labels, Domain domain, boolean acrossGaps) {
    ClusterPolygons whole = new ClusterPolygons(List.of(domain.geometry()));
    if (Arrays.stream(labels).allMatch(label -> count(label) == 1)) {
      return Collections.nCopies(labels.length, whole);
    }
    Cutter cutter = new Cutter(sites, domain, new Voronoi(sites), new SiteIndex(sites), acrossGaps);
    return Arrays.stream(labels)
        .map(label -> count(label) == 1 ? whole : cutter.cut(label))
        .toList();
  }

  private static int count(int[] label) {
    return Arrays.stream(label).max().orElse(1);
  }

  /**
   * Where the clusters meet.
   *
   * @param doubtful the stretches that are not firm, and so not among the {@code lines}
   * @param earlier for each cluster, the indexes of its neighbours that come before it
   */
  record Borders(List<double[]> lines, List<double[]> doubtful, List<Set<Integer>> earlier) {}

  /** Without a way to judge them, none is doubtful. */
  Borders borders(@Nullable Firmness firmness) {
    if (byId.size() == 1) {
      return new Borders(List.of(), List.of(), List.of(Set.of()));
    }
    Map<LineSegment, Integer> owners = new HashMap<>();
    List<Set<Integer>> earlier = new ArrayList<>();
    LineMerger solid = new LineMerger();
    LineMerger faint = new LineMerger();
    for (Geometry cluster : byId) {
      Set<Integer> neighbours = new HashSet<>();
      for (double[] ring : Shapes.lines(cluster)) {
        for (int i = 0; i + 3 < ring.length; i += 2) {
          LineSegment side = new LineSegment(ring[i], ring[i + 1], ring[i + 2], ring[i + 3]);
          side.normalize();
          Integer other = owners.put(side, earlier.size());
          if (other != null && other < earlier.size()) {
            neighbours.add(other);
            Coordinate middle = side.midPoint();
            boolean firm =
                firmness == null
                    || firmness.isFirm(other + 1, earlier.size() + 1, middle.x, middle.y);
            (firm ? solid : faint).add(side.toGeometry(Shapes.FACTORY));
          }
        }
      }
      earlier.add(neighbours);
    }
    return new Borders(lines(solid), lines(faint), earlier);
  }

  private static List<double[]> lines(LineMerger merger) {
    return Shapes.lines(Shapes.FACTORY.buildGeometry(merger.getMergedLineStrings()));
  }

  private record Cutter(
      Points sites, Domain domain, Voronoi voronoi, SiteIndex index, boolean acrossGaps) {
    ClusterPolygons cut(int[] label) {
      List<List<Geometry>> faces =
          Stream.<List<Geometry>>generate(ArrayList::new).limit(count(label)).toList();
      for (Polygon face : faces(label)) {
        Coordinate inner = face.getInteriorPoint().getCoordinate();
        if (domain.contains(inner.x, inner.y)) {
          faces.get(owner(face, inner, label) - 1).add(face);
        }
      }
      // Where JTS starts a ring varies from run to run, until the ring is normalised.
      return new ClusterPolygons(faces.stream().map(Cutter::joined).map(Geometry::norm).toList());
    }

    /** The pieces into which the borders and the outline cut the plane. */
    private List<Polygon> faces(int[] label) {
      Envelope box = domain.geometry().getEnvelopeInternal();
      LineString[] sides =
          voronoi.sidesBetween(label).stream()
              .map(Shapes::line)
              .filter(side -> side.getEnvelopeInternal().intersects(box))
              .toArray(LineString[]::new);
      Geometry borders = Shapes.FACTORY.createMultiLineString(sides);
      Polygonizer polygonizer = new Polygonizer();
      polygonizer.add(
          OverlayNG.overlay(borders, domain.geometry().getBoundary(), OverlayNG.UNION, PRECISION));
      return Shapes.polygons(polygonizer.getGeometry());
    }

    /** A piece that a cell claims across a bay goes to the sites on its own side, as in predict. */
    private int owner(Polygon face, Coordinate inner, int[] label) {
      int nearest = label[index.nearest(inner.x, inner.y)];
      int reachable = acrossGaps ? nearest : label[index.nearest(inner.x, inner.y, domain)];
      return nearest == reachable || holdsSite(face, inner) ? nearest : reachable;
    }

    private boolean holdsSite(Polygon face, Coordinate inner) {
      IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(face);
      return Arrays.stream(index.within(inner.x, inner.y, face.getEnvelopeInternal().getDiameter()))
          .mapToObj(site -> new Coordinate(sites.x()[site], sites.y()[site]))
          .anyMatch(site -> locator.locate(site) != Location.EXTERIOR);
    }

    private static Geometry joined(List<Geometry> faces) {
      return switch (faces.size()) {
        case 0 -> Shapes.multiPolygon(List.of());
        case 1 -> faces.get(0);
        default -> OverlayNGRobust.union(faces);
      };
    }
  }
}
