package org.shaplm.io.crs;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;

/** Respells PROJJSON as the WKT 2 that it mirrors, so that one reader serves both. */
final class ProjJson {
  private ProjJson() {}

  static WktNode parse(String text) {
    try {
      return system(new ObjectMapper().readTree(text));
    } catch (JsonProcessingException e) {
      throw WktNode.malformed();
    }
  }

  private static WktNode system(JsonNode json) {
    String type = json.path("type").asText();
    List<WktNode> parts = new ArrayList<>();
    String keyword =
        switch (type) {
          case "BoundCRS" -> {
            parts.add(
                new WktNode("SOURCECRS", List.of(), List.of(system(json.path("source_crs")))));
            yield "BOUNDCRS";
          }
          case "CompoundCRS" -> {
            parts.add(system(json.path("components").path(0)));
            yield "COMPOUNDCRS";
          }
          case "ProjectedCRS" -> {
            parts.add(named("BASEGEOGCRS", json.path("base_crs"), earth(json.path("base_crs"))));
            parts.add(conversion(json.path("conversion")));
            yield "PROJCRS";
          }
          case "GeographicCRS" -> {
            parts.addAll(earth(json));
            yield "GEOGCRS";
          }
          default -> type;
        };
    for (JsonNode axis : json.path("coordinate_system").path("axis")) {
      parts.add(
          new WktNode(
              "AXIS", List.of("", axis.path("direction").asText()), unit(axis.path("unit"))));
    }
    return named(keyword, json, parts);
  }

  private static List<WktNode> earth(JsonNode system) {
    JsonNode datum = system.has("datum") ? system.path("datum") : system.path("datum_ensemble");
    JsonNode shape = datum.path("ellipsoid");
    double major = size(shape.has("radius") ? shape.path("radius") : shape.path("semi_major_axis"));
    double minor = shape.has("semi_minor_axis") ? size(shape.path("semi_minor_axis")) : major;
    double inverse =
        shape.path("inverse_flattening").asDouble(major == minor ? 0 : major / (major - minor));
    WktNode ellipsoid = new WktNode("ELLIPSOID", List.of("", "" + major, "" + inverse), List.of());
    JsonNode meridian = datum.path("prime_meridian").path("longitude");
    JsonNode longitude = meridian.isObject() ? meridian.path("value") : meridian;
    return List.of(
        named("DATUM", datum, List.of(ellipsoid)),
        new WktNode("PRIMEM", List.of("", longitude.asText("0")), unit(meridian.path("unit"))));
  }

  private static WktNode conversion(JsonNode json) {
    List<WktNode> parts = new ArrayList<>(List.of(named("METHOD", json.path("method"), List.of())));
    for (JsonNode parameter : json.path("parameters")) {
      parts.add(
          new WktNode(
              "PARAMETER",
              List.of(parameter.path("name").asText(), parameter.path("value").asText()),
              unit(parameter.path("unit"))));
    }
    return named("CONVERSION", json, parts);
  }

  private static WktNode named(String keyword, JsonNode json, List<WktNode> children) {
    List<WktNode> parts = new ArrayList<>(children);
    JsonNode id = json.has("id") ? json.path("id") : json.path("ids").path(0);
    parts.add(
        new WktNode(
            "ID", List.of(id.path("authority").asText(), id.path("code").asText()), List.of()));
    return new WktNode(keyword, List.of(json.path("name").asText()), parts);
  }

  private static double size(JsonNode length) {
    return length.isObject()
        ? length.path("value").asDouble() * factor(length.path("unit"))
        : length.asDouble();
  }

  private static List<WktNode> unit(JsonNode unit) {
    return unit.isMissingNode()
        ? List.of()
        : List.of(new WktNode("UNIT", List.of("", "" + factor(unit)), List.of()));
  }

  private static double factor(JsonNode unit) {
    return switch (unit.asText()) {
      case "degree" -> Math.toRadians(1);
      case "metre", "unity" -> 1;
      default -> unit.path("conversion_factor").asDouble(Double.NaN);
    };
  }
}
