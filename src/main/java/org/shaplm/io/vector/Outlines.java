package org.shaplm.io.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Box;
import org.shaplm.geometry.Outline;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.Warnings;
import org.shaplm.io.crs.Reprojection;
import org.shaplm.io.crs.SystemText;

/** The one way in which commands and spark.ml read an outline, whatever its format. */
@Internal
public final class Outlines {
  /**
   * All the polygons of a file, in its own coordinates.
   *
   * @param system in the file's words, which {@link SystemText} reads; null if it states none
   */
  public record Stated(Outline outline, @Nullable String system) {}

  private Outlines() {}

  /** The polygons in the file's own coordinates. */
  public static Outline read(Storage storage, String path) {
    return stated(storage, path).outline();
  }

  /**
   * The polygons in the coordinates of the sites.
   *
   * @param target the sites' system; null if they are planar and it was not named
   * @param smallSites whether the sites' coordinates are in the range of degrees, as those of a
   *     simulation are; asked only if it matters
   */
  public static Outline read(
      Storage storage,
      String path,
      @Nullable String target,
      BooleanSupplier smallSites,
      Consumer<String> warn) {
    Stated file = stated(storage, path);
    String stated = file.system();
    Box box = Box.of(file.outline().vertices());
    boolean small =
        Reprojection.couldBeDegrees(box.minX(), box.minY())
            && Reprojection.couldBeDegrees(box.maxX(), box.maxY());
    if (target == null || !SystemText.isUsable(target)) {
      if (stated != null && small && Systems.isGeographic(stated) && !smallSites.getAsBoolean()) {
        throw new InputException(
            path
                + " is in degrees, and the sites are not. Name their system, as in --crs"
                + " EPSG:32633, and the boundary is reprojected.");
      }
      return file.outline();
    }
    String source;
    if (stated == null) {
      if (!small || Systems.isGeographic(target) || smallSites.getAsBoolean()) {
        return file.outline();
      }
      source = SystemText.WGS84;
    } else {
      source = Systems.definition(path, stated, "");
    }
    if (source.equals(target)) {
      return file.outline();
    }
    Reprojection way = new Reprojection(source, target);
    if (small && !way.fromDegrees()) {
      throw Systems.mislabelled(path, source);
    }
    way.warning().ifPresent(warning -> warn.accept(path + ": " + warning));
    return OutlineWarp.of(path, file.outline(), way);
  }

  /** Reads a file, one of its layers, or the only shapefile in a folder. */
  public static Stated stated(Storage storage, String path) {
    String file = storage.isFolder(LayerPath.of(path).file()) ? shapefileIn(storage, path) : path;
    Warnings unheard = new Warnings();
    FeaturePart found =
        new Features(storage, file, TableDialect.DETECT, List.of(), unheard)
            .withShapes(Purpose.OUTLINE);
    if (found == null && file.matches("(?i).*\\.(csv|tsv|parquet|gpkg)(\\.gz|:.*)?")) {
      throw new InputException(
          file + " is not GeoJSON, and has no column of geometries. A boundary must be an area.");
    }
    // GeoJSON has no signature, so it takes any other file and says what is wrong with it.
    try (FeaturePart features =
        found == null
            ? new GeoJsonPart(storage, file, TableDialect.DETECT, Purpose.OUTLINE, unheard)
            : found) {
      Outline outline = polygons(file, features);
      return new Stated(outline, features.system());
    }
  }

  private static Outline polygons(String file, FeaturePart features) {
    List<List<double[]>> polygons = new ArrayList<>();
    long vertices = 0;
    while (features.next()) {
      for (List<double[]> rings : features.shape().polygons()) {
        for (double[] ring : rings) {
          vertices += ring.length / 2;
          if (!Arrays.stream(ring).allMatch(Double::isFinite)) {
            throw new InputException(features.where() + ": a coordinate is not a finite number.");
          }
        }
        if (vertices > Shape.MAX_VERTICES) {
          throw new InputException(features.where() + ": " + Shape.TOO_MANY_VERTICES + ".");
        }
        polygons.add(rings);
      }
    }
    if (polygons.isEmpty()) {
      throw new InputException(
          file + " has no Polygon or MultiPolygon. A boundary must be an area.");
    }
    return new Outline(polygons);
  }

  private static String shapefileIn(Storage storage, String folder) {
    List<String> found =
        storage.files(folder).stream().filter(name -> name.matches("(?i).*\\.shp")).toList();
    if (found.size() != 1) {
      throw new InputException(
          folder + " is a folder with " + found.size() + " shapefiles; name a file.");
    }
    return found.get(0);
  }
}
