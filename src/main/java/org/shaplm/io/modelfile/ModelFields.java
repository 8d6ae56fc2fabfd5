package org.shaplm.io.modelfile;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.io.Fields;
import org.shaplm.io.FitColumns;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.Fallback;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.FittedModel;
import org.shaplm.model.GwrSurface;
import org.shaplm.model.Kernel;
import org.shaplm.model.Provenance;
import org.shaplm.model.Range;
import org.shaplm.model.Surface;
import org.shaplm.spline.Spline;

/**
 * The members of a model file, written out by name so that the format does not move when the code
 * does. A change that an older reader would misread needs a new {@link
 * org.shaplm.io.SavedModel#FORMAT_VERSION}.
 */
@Internal
public final class ModelFields {
  private ModelFields() {}

  public static Fields of(FitColumns columns) {
    Fields fields =
        new Fields()
            .put("x", columns.x())
            .put("y", columns.y())
            .put("geographic", columns.geographic())
            .put("response", columns.response())
            .put("covariates", columns.covariates());
    putIfGiven(fields, "weight", columns.weight());
    putIfGiven(fields, "id", columns.id());
    putIfGiven(fields, "group", columns.group());
    return fields;
  }

  public static FitColumns columns(Fields fields) {
    return new FitColumns(
        fields.text("x"),
        fields.text("y"),
        fields.flag("geographic"),
        fields.text("response"),
        fields.list("covariates", String.class),
        fields.has("weight") ? fields.text("weight") : null,
        fields.has("id") ? fields.text("id") : null,
        fields.has("group") ? fields.text("group") : null);
  }

  public static Fields of(FittedModel model) {
    List<Fields> polygons =
        model.domain().outline().polygons().stream()
            .map(rings -> new Fields().put("rings", rings))
            .toList();
    Fields fields =
        new Fields()
            .put("options", Fields.of(model.options()))
            .put("covariates", model.covariates())
            .put("plane", of(model.plane()))
            .put("domain", polygons)
            .put("surface", of(model.surface()));
    if (model.formula() != null) {
      fields.put("formula", FormulaFields.of(model.formula()));
    }
    if (model.fallback() != null) {
      fields.put("fallback", of(model.fallback()));
    }
    Provenance provenance = model.provenance();
    return provenance == null ? fields : fields.put("provenance", of(provenance));
  }

  public static FittedModel model(Fields fields) {
    List<String> covariates = fields.list("covariates", String.class);
    Outline outline =
        new Outline(
            fields.list("domain", Fields.class).stream()
                .map(polygon -> polygon.list("rings", double[].class))
                .toList());
    Plane plane = plane(fields.object("plane"));
    Domain domain = Domain.of(outline);
    return new FittedModel(
        fields.object("options").texts(),
        covariates,
        plane,
        domain,
        surface(fields.object("surface"), covariates.size(), plane, domain),
        fields.has("provenance") ? provenance(fields.object("provenance")) : null,
        fields.has("formula") ? FormulaFields.formula(fields.object("formula")) : null,
        fields.has("fallback") ? fallback(fields.object("fallback")) : null);
  }

  private static Fields of(Fallback fallback) {
    Fields fields =
        new Fields().put("given", fallback.given()).put("optional", fallback.optional());
    return fallback.model() == null ? fields : fields.put("model", of(fallback.model()));
  }

  private static Fallback fallback(Fields fields) {
    return new Fallback(
        fields.list("given", String.class),
        fields.list("optional", String.class),
        fields.has("model") ? model(fields.object("model")) : null);
  }

  private static Fields of(Provenance provenance) {
    Fields fields = new Fields().put("software", provenance.version());
    putIfGiven(fields, "crs", provenance.crs());
    return fields
        .put("min", provenance.ranges().stream().mapToDouble(Range::min).toArray())
        .put("max", provenance.ranges().stream().mapToDouble(Range::max).toArray());
  }

  private static Provenance provenance(Fields fields) {
    double[] min = fields.numbers("min");
    double[] max = vector(fields, "max", min.length);
    return new Provenance(
        fields.text("software"),
        fields.has("crs") ? fields.text("crs") : null,
        IntStream.range(0, min.length).mapToObj(k -> new Range(min[k], max[k])).toList());
  }

  private static Fields of(Plane plane) {
    return new Fields()
        .put("geographic", plane.geographic())
        .put("centre", new double[] {plane.lon0(), plane.lat0()})
        .put("origin", new double[] {plane.originX(), plane.originY()})
        .put("scale", plane.scale());
  }

  private static Plane plane(Fields fields) {
    double[] centre = fields.numbers("centre");
    double[] origin = fields.numbers("origin");
    return new Plane(
        fields.flag("geographic"),
        centre[0],
        centre[1],
        origin[0],
        origin[1],
        fields.number("scale"));
  }

  private static Fields of(Surface surface) {
    if (surface instanceof FieldSurface fields) {
      return FieldSurfaceFields.of(fields);
    }
    if (surface instanceof ClusterSurface clusters) {
      Fields fields =
          new Fields()
              .put("kind", "clusters")
              .put("sites", of(clusters.sites()))
              .put("cluster", List.of(clusters.cluster()))
              .put("clustered", of(clusters.clustered()));
      ClusterSurface.Layer blended = clusters.blended();
      return blended == null ? fields : fields.put("blended", of(blended));
    }
    if (surface instanceof GwrSurface gwr) {
      GwrSurface.Rows rows = gwr.rows();
      return new Fields()
          .put("kind", "gwr")
          .put("kernel", gwr.kernel() == Kernel.GAUSSIAN ? "gaussian" : "bisquare")
          .put("bandwidth", gwr.bandwidth())
          .put("sites", of(rows.sites()))
          .put("site", rows.siteOfRow())
          .put("response", rows.response())
          .put("covariates", List.of(rows.covariates()))
          .put("weights", rows.weights());
    }
    throw new IllegalArgumentException("The model format has no place for " + surface.getClass());
  }

  private static Surface surface(Fields fields, int covariates, Plane plane, Domain domain) {
    String kind = fields.text("kind");
    if (kind.equals(FieldSurfaceFields.KIND)) {
      return FieldSurfaceFields.surface(fields, covariates, plane, domain);
    }
    if (kind.equals("clusters")) {
      Points sites = points(fields.object("sites"));
      return new ClusterSurface(
          sites,
          Arrays.stream(matrix(fields, "cluster", covariates, sites.size()))
              .map(Fields::integers)
              .toArray(int[][]::new),
          layer(fields.object("clustered"), covariates, sites.size()),
          fields.has("blended") ? layer(fields.object("blended"), covariates, sites.size()) : null);
    }
    if (kind.equals("gwr")) {
      int[] site = fields.integers("site");
      return new GwrSurface(
          new GwrSurface.Rows(
              points(fields.object("sites")),
              site,
              vector(fields, "response", site.length),
              matrix(fields, "covariates", covariates, site.length),
              vector(fields, "weights", site.length)),
          Kernel.valueOf(fields.text("kernel").toUpperCase(Locale.ROOT)),
          fields.number("bandwidth"));
    }
    throw new IllegalArgumentException("its kind of surface, \"" + kind + "\", is unknown.");
  }

  private static Fields of(ClusterSurface.Layer layer) {
    Fields fields = new Fields().put("offset", layer.offset()).put("beta", List.of(layer.beta()));
    Spline spline = layer.spline();
    return spline == null ? fields : fields.put("spline", of(spline));
  }

  private static ClusterSurface.Layer layer(Fields fields, int covariates, int sites) {
    return new ClusterSurface.Layer(
        fields.has("spline") ? spline(fields.object("spline")) : null,
        vector(fields, "offset", sites),
        matrix(fields, "beta", covariates, sites));
  }

  static Fields of(Spline spline) {
    Mesh mesh = spline.mesh();
    return new Fields()
        .put("vertices", of(new Points(mesh.x(), mesh.y())))
        .put("triangles", mesh.triangles())
        .put("degree", spline.degree())
        .put("coefficients", spline.coefficients());
  }

  static Spline spline(Fields fields) {
    Points vertices = points(fields.object("vertices"));
    Mesh mesh = new Mesh(vertices.x(), vertices.y(), fields.integers("triangles"));
    return new Spline(mesh, (int) fields.number("degree"), fields.numbers("coefficients"));
  }

  static Fields of(Points points) {
    return new Fields().put("x", points.x()).put("y", points.y());
  }

  static Points points(Fields fields) {
    return new Points(fields.numbers("x"), vector(fields, "y", fields.numbers("x").length));
  }

  static double[] vector(Fields fields, String name, int length) {
    requireShape(fields.numbers(name).length == length, name);
    return fields.numbers(name);
  }

  static double[][] matrix(Fields fields, String name, int rows, int columns) {
    double[][] matrix = fields.matrix(name);
    requireShape(
        matrix.length == rows && Arrays.stream(matrix).allMatch(row -> row.length == columns),
        name);
    return matrix;
  }

  static void requireShape(boolean holds, String name) {
    if (!holds) {
      throw new IllegalArgumentException("its \"" + name + "\" has the wrong length.");
    }
  }

  private static void putIfGiven(Fields fields, String name, @Nullable String value) {
    if (value != null) {
      fields.put(name, value);
    }
  }
}
