package org.shaplm.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Polygon;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;

/** Writes a fit's clusters as a GeoJSON collection, with a feature per covariate and cluster. */
final class ClusterGeoJson {
  private ClusterGeoJson() {}

  static void write(OutputStream out, String group, Fit fit, List<Effect> effects, Labels labels)
      throws IOException {
    try (JsonGenerator json = Json.generator(out)) {
      json.writeStartObject();
      json.writeStringField("type", "FeatureCollection");
      String crs = labels.crs();
      if (crs != null) {
        json.writeObjectFieldStart("crs");
        json.writeStringField("type", "name");
        json.writeObjectField("properties", Map.of("name", crs));
        json.writeEndObject();
      }
      json.writeArrayFieldStart("features");
      for (ClusterFeatures.Feature feature : ClusterFeatures.of(fit, effects)) {
        json.writeStartObject();
        json.writeStringField("type", "Feature");
        properties(json, group, feature.effect(), feature.cluster());
        json.writeFieldName("geometry");
        geometry(json, feature.polygons());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void properties(JsonGenerator json, String group, Effect effect, Cluster cluster)
      throws IOException {
    json.writeObjectFieldStart("properties");
    json.writeStringField("group", group);
    json.writeStringField("covariate", cluster.covariate());
    json.writeNumberField("cluster", cluster.id());
    json.writeNumberField("sites", cluster.sites());
    json.writeNumberField("rows", cluster.rows());
    json.writeNumberField("area", cluster.area());
    json.writeNumberField("coefficient", cluster.coefficient());
    json.writeObjectField("conditional_se", Json.finite(cluster.standardError()));
    json.writeObjectField("conditional_lower", Json.finite(cluster.lower()));
    json.writeObjectField("conditional_upper", Json.finite(cluster.upper()));
    CoefficientKind kind = effect.kind();
    if (kind != null) {
      json.writeStringField("kind", kind.word());
    }
    json.writeEndObject();
  }

  private static void geometry(JsonGenerator json, List<Polygon> parts) throws IOException {
    if (parts.isEmpty()) {
      json.writeNull();
      return;
    }
    json.writeStartObject();
    json.writeStringField("type", "MultiPolygon");
    json.writeArrayFieldStart("coordinates");
    for (Polygon part : parts) {
      json.writeStartArray();
      // JTS's normal form has clockwise shells, and RFC 7946 wants the opposite.
      for (double[] ring : Shapes.lines(part.norm().reverse())) {
        json.writeStartArray();
        for (int i = 0; i < ring.length; i += 2) {
          json.writeArray(ring, i, 2);
        }
        json.writeEndArray();
      }
      json.writeEndArray();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
