package org.shaplm.io.modelfile;

import static org.shaplm.io.modelfile.ModelFields.matrix;
import static org.shaplm.io.modelfile.ModelFields.vector;

import java.util.Arrays;
import java.util.List;
import org.shaplm.field.Field;
import org.shaplm.field.FieldData;
import org.shaplm.field.FieldRows;
import org.shaplm.field.Matern;
import org.shaplm.field.Stretch;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.io.Fields;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.StationNetwork;
import org.shaplm.spline.Spline;

/** The members of a {@link FieldSurface}, which model format 2 added. */
final class FieldSurfaceFields {
  static final String KIND = "fields";

  private FieldSurfaceFields() {}

  static Fields of(FieldSurface surface) {
    FieldParts parts = surface.parts();
    FieldRows rows = parts.data().rows();
    Fields fields =
        new Fields()
            .put("kind", KIND)
            .put("sites", ModelFields.of(parts.sites()))
            .put("spline", ModelFields.of(parts.spline()))
            .put("terms", parts.terms().stream().map(FieldSurfaceFields::of).toList())
            .put("fields", parts.data().fields().stream().map(FieldSurfaceFields::of).toList())
            .put(
                "stretch",
                new double[] {parts.data().stretch().axial(), parts.data().stretch().diagonal()})
            .put("site", rows.siteOfRow())
            .put("carriers", List.of(rows.carriers()))
            .put("noise", rows.noise())
            .put("residual", parts.data().residual())
            .put("errors", of(parts.errors()))
            .put("response_unit", parts.responseUnit())
            .put("barrier", parts.barrier())
            .put("clip_only", parts.clipOnly());
    StationNetwork network = parts.network();
    return network == null ? fields : fields.put("network", StationFields.of(network));
  }

  private static Fields of(FieldParts.Term term) {
    Fields fields =
        new Fields()
            .put("centre", term.centre())
            .put("unit", term.unit())
            .put("cluster", term.cluster())
            .put("level", term.level())
            .put("offset", term.offset())
            .put("variance", term.variance())
            .put("mean_drift", term.meanDrift());
    Spline trend = term.trend();
    return trend == null ? fields : fields.put("trend", ModelFields.of(trend));
  }

  private static Fields of(Field field) {
    String shape =
        switch (field.shape()) {
          case ROUGH -> "matern-1/2";
          case SMOOTH -> "matern-3/2";
        };
    return new Fields()
        .put("carrier", field.carrier())
        .put("shape", shape)
        .put("variance", field.variance())
        .put("range", field.range())
        .put("pivot", field.pivot());
  }

  private static Fields of(FieldParts.Errors errors) {
    Fields fields =
        new Fields()
            .put("amplitude", errors.amplitude())
            .put("noise", errors.noise())
            .put("spread", errors.spread())
            .put("tilt", errors.tilt());
    // JSON has no infinity, which stands for normal errors.
    double df = errors.degreesOfFreedom();
    return Double.isInfinite(df) ? fields : fields.put("df", df);
  }

  static FieldSurface surface(Fields fields, int covariates, Plane plane, Domain domain) {
    Points sites = ModelFields.points(fields.object("sites"));
    List<Fields> terms = fields.list("terms", Fields.class);
    ModelFields.requireShape(terms.size() == covariates + 1, "terms");
    StationNetwork network =
        fields.has("network") ? StationFields.network(fields.object("network")) : null;
    int clustered = (network == null ? sites : network.sites()).size();
    return new FieldSurface(
        plane,
        domain,
        new FieldParts(
            sites,
            ModelFields.spline(fields.object("spline")),
            terms.stream().map(term -> term(term, clustered)).toList(),
            data(fields, FieldParts.FIRST_COVARIATE + covariates, sites.size()),
            errors(fields.object("errors"), sites.size()),
            positive(fields, "response_unit"),
            fields.flag("barrier"),
            fields.flag("clip_only"),
            network));
  }

  private static FieldParts.Term term(Fields fields, int sites) {
    double[] level = fields.numbers("level");
    int[] cluster = Fields.integers(vector(fields, "cluster", sites));
    require(Arrays.stream(cluster).allMatch(id -> id >= 1 && id <= level.length), "cluster");
    return new FieldParts.Term(
        fields.number("centre"),
        positive(fields, "unit"),
        cluster,
        level,
        vector(fields, "offset", level.length),
        variances(fields, "variance", level.length),
        fields.has("trend") ? ModelFields.spline(fields.object("trend")) : null,
        fields.number("mean_drift"));
  }

  private static FieldData data(Fields fields, int carriers, int sites) {
    int[] site = fields.integers("site");
    int last = -1;
    for (int next : site) {
      require(next >= 0 && (next == last || next == last + 1), "site");
      last = next;
    }
    require(sites > 0 && last == sites - 1, "site");
    double[] stretch = vector(fields, "stretch", 2);
    return new FieldData(
        fields.list("fields", Fields.class).stream().map(each -> field(each, carriers)).toList(),
        new Stretch(stretch[0], stretch[1]),
        new FieldRows(
            site,
            matrix(fields, "carriers", carriers, site.length),
            variances(fields, "noise", site.length)),
        vector(fields, "residual", site.length));
  }

  private static Field field(Fields fields, int carriers) {
    int carrier = (int) fields.number("carrier");
    require(carrier >= 0 && carrier < carriers, "carrier");
    String name = fields.text("shape");
    Matern shape =
        switch (name) {
          case "matern-1/2" -> Matern.ROUGH;
          case "matern-3/2" -> Matern.SMOOTH;
          default -> throw new IllegalArgumentException("its shape \"" + name + "\" is unknown.");
        };
    return new Field(
        carrier,
        shape,
        variance(fields, "variance"),
        positive(fields, "range"),
        fields.number("pivot"));
  }

  private static FieldParts.Errors errors(Fields fields, int sites) {
    return new FieldParts.Errors(
        vector(fields, "amplitude", sites),
        variances(fields, "noise", sites),
        variances(fields, "spread", sites),
        variance(fields, "tilt"),
        fields.has("df") ? positive(fields, "df") : Double.POSITIVE_INFINITY);
  }

  private static double positive(Fields fields, String name) {
    require(fields.number(name) > 0, name);
    return fields.number(name);
  }

  static double variance(Fields fields, String name) {
    require(fields.number(name) >= 0, name);
    return fields.number(name);
  }

  static double[] variances(Fields fields, String name, int length) {
    double[] values = vector(fields, name, length);
    require(Arrays.stream(values).allMatch(value -> value >= 0), name);
    return values;
  }

  static void require(boolean holds, String name) {
    if (!holds) {
      throw new IllegalArgumentException("its \"" + name + "\" has an impossible value.");
    }
  }
}
