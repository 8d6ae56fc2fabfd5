package org.shaplm.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.MeshSpec;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.geometry.Sites;
import org.shaplm.geometry.domain.RemoteSites;
import org.shaplm.geometry.mesh.GivenMesh;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.GwrStatistics;
import org.shaplm.model.Observations;

/**
 * Keeps remote sites from spoiling a fit. Each gets an intercept of its own, which is the same as
 * fitting the others without it, and the slopes of the nearest other site.
 */
@Internal
public final class RemoteRows {
  private static final int MOST_NAMED = 5;

  private final Observations data;
  private final List<RemoteSites.Remote> remote;
  private final int[] others;

  private RemoteRows(Observations data, List<RemoteSites.Remote> remote) {
    this.data = data;
    this.remote = remote;
    BitSet apart = new BitSet();
    remote.forEach(site -> Arrays.stream(site.rows()).forEach(apart::set));
    others = IntStream.range(0, data.size()).filter(row -> !apart.get(row)).toArray();
  }

  /** A site is not remote where the user's outline, or else mesh, covers it. */
  public static RemoteRows of(
      Observations data, @Nullable Outline outline, @Nullable MeshSpec mesh) {
    Points points = data.points();
    Extent.checkCoordinates(points, data.isGeographic(), "A site");
    List<RemoteSites.Remote> found = RemoteSites.of(points, data.isGeographic());
    if (found.isEmpty()) {
      return new RemoteRows(data, found);
    }
    Outline given =
        outline == null && mesh instanceof MeshSpec.Given own
            ? GivenMesh.union(own.mesh(), data.isGeographic())
            : outline;
    if (given == null) {
      return new RemoteRows(data, found);
    }
    Extent extent = Extent.of(points, data.isGeographic(), given);
    return new RemoteRows(
        data,
        found.stream()
            .filter(
                site -> {
                  double[] place =
                      extent
                          .plane()
                          .forward(points.x()[site.rows()[0]], points.y()[site.rows()[0]]);
                  return !extent.domain().contains(place[0], place[1]);
                })
            .toList());
  }

  boolean isEmpty() {
    return remote.isEmpty();
  }

  /** The numbers of the rows that are not remote. */
  public int[] otherRows() {
    return others;
  }

  Observations others() {
    return isEmpty() ? data : data.select(others);
  }

  /** The fit of {@link #others}, with estimates for all rows and a warning. */
  Fit restore(Fit fit) {
    if (isEmpty()) {
      return fit;
    }
    Estimates estimates = fit.estimates().select(sources(fit.model().plane()));
    remote.forEach(site -> fitIntercept(site.rows(), estimates));
    return fit.with(
        estimates, Stream.concat(Stream.of(warning()), fit.warnings().stream()).toList());
  }

  /** For each row, the one among the others whose estimates it takes. */
  private int[] sources(Plane plane) {
    Sites sites = Sites.of(plane.project(others().points()));
    int[] source = new int[data.size()];
    int[] rowAt = new int[sites.size()];
    for (int i = 0; i < others.length; i++) {
      source[others[i]] = i;
      rowAt[sites.siteOfRow()[i]] = i;
    }
    SiteIndex index = new SiteIndex(sites.points());
    for (RemoteSites.Remote site : remote) {
      for (int row : site.rows()) {
        double[] place = plane.forward(data.points().x()[row], data.points().y()[row]);
        source[row] = rowAt[index.nearest(place[0], place[1])];
      }
    }
    return source;
  }

  private void fitIntercept(int[] rows, Estimates estimates) {
    double[] slopes = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < data.covariateCount(); k++) {
        slopes[i] += data.covariate(k)[rows[i]] * estimates.beta()[k][rows[i]];
      }
    }
    // Sorted, so that the sums do not depend on the rows' order.
    double intercept =
        IntStream.range(0, rows.length)
                .mapToDouble(i -> data.weights()[rows[i]] * (data.response()[rows[i]] - slopes[i]))
                .sorted()
                .sum()
            / Arrays.stream(rows).mapToDouble(row -> data.weights()[row]).sorted().sum();
    for (int i = 0; i < rows.length; i++) {
      estimates.intercept()[rows[i]] = intercept;
      estimates.fitted()[rows[i]] = intercept + slopes[i];
      estimates.residual()[rows[i]] = data.response()[rows[i]] - estimates.fitted()[rows[i]];
      estimates.outside()[rows[i]] = true;
      withoutErrors(rows[i], estimates);
    }
  }

  /** The nearest site's errors and tests say nothing of a place so far away. */
  private static void withoutErrors(int row, Estimates estimates) {
    List<double[][]> unknown =
        new ArrayList<>(List.of(estimates.standardError(), estimates.lower(), estimates.upper()));
    GwrStatistics gwr = estimates.gwr();
    if (gwr != null) {
      unknown.add(gwr.t());
      unknown.add(new double[][] {gwr.interceptError(), gwr.interceptT(), gwr.localRSquared()});
    }
    unknown.stream().flatMap(Arrays::stream).forEach(column -> column[row] = Double.NaN);
  }

  /** Names the remote sites, of which there must be some. */
  public String warning() {
    List<String> names =
        remote.stream()
            .flatMap(
                site ->
                    Arrays.stream(site.rows())
                        .mapToObj(row -> data.describe(row) + hint(site.cause())))
            .distinct()
            .sorted()
            .toList();
    return "Far from all other sites: "
        + String.join("; ", names.subList(0, Math.min(MOST_NAMED, names.size())))
        + (names.size() > MOST_NAMED ? "; and " + (names.size() - MOST_NAMED) + " more" : "")
        + ". Such a site is marked as outside and gets an intercept of its own, so it has no part"
        + " in the others' fit or in any score. Correct its coordinates, or if they are right give"
        + " a --boundary that covers it.";
  }

  private static String hint(RemoteSites.Cause cause) {
    return switch (cause) {
      case ZERO -> ", where 0 may stand for no value";
      case SIGN -> ", perhaps with a wrong sign";
      case SWAP -> ", perhaps with its coordinates swapped";
      case UNKNOWN -> "";
    };
  }
}
