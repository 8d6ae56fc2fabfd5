package org.shaplm.io.raster;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/**
 * What GDAL notes about a raster in its own TIFF tags and in the {@code .aux.xml} file beside it.
 * As in GDAL, that file has the last word.
 */
final class GdalMetadata {
  private static final int WHOLE_FILE = -1;
  private static final int MAX_SIDECAR_BYTES = 64 << 20;
  private static final Pattern ITEM = Pattern.compile("<Item ([^<>]*)>([^<]*)<");
  private static final Pattern ELEMENT = Pattern.compile("<(/?\\w+)([^<>]*)>([^<]*)");
  private static final Pattern ATTRIBUTE = Pattern.compile("(\\w+)=\"([^\"]*)\"");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");

  private record Key(int band, String name) {}

  private final Map<Key, String> items = new HashMap<>();
  private final List<String> warnings;

  private GdalMetadata(List<String> warnings) {
    this.warnings = warnings;
  }

  static GdalMetadata read(TiffTags tags, String file, Storage storage, List<String> warnings)
      throws IOException {
    GdalMetadata metadata = new GdalMetadata(warnings);
    metadata.put(WHOLE_FILE, "nodatavalue", tags.text(TiffTags.GDAL_NO_DATA));
    Matcher item = ITEM.matcher(tags.text(TiffTags.GDAL_METADATA));
    while (item.find()) {
      Map<String, String> attributes = attributes(item.group(1));
      String role = attributes.get("role");
      metadata.put(
          Integer.parseInt(attributes.getOrDefault("sample", "-1")),
          role == null ? "item:" + attributes.get("name") : role,
          item.group(2));
    }
    if (storage.exists(file + ".aux.xml")) {
      try (InputStream in = storage.open(file + ".aux.xml")) {
        metadata.readSidecar(new String(in.readNBytes(MAX_SIDECAR_BYTES), StandardCharsets.UTF_8));
      }
    }
    return metadata;
  }

  private void readSidecar(String xml) {
    int band = WHOLE_FILE;
    Matcher element = ELEMENT.matcher(xml);
    while (element.find()) {
      Map<String, String> attributes = attributes(element.group(2));
      switch (element.group(1)) {
        case "PAMRasterBand" -> band = Integer.parseInt(attributes.getOrDefault("band", "1")) - 1;
        case "/PAMRasterBand" -> band = WHOLE_FILE;
        case "MDI" -> put(band, "item:" + attributes.get("key"), element.group(3));
        case "NoDataValue", "Scale", "Offset", "UnitType", "Description", "SRS", "GeoTransform" ->
            put(band, element.group(1), element.group(3));
        default -> {}
      }
    }
  }

  private static Map<String, String> attributes(String text) {
    Map<String, String> attributes = new HashMap<>();
    ATTRIBUTE.matcher(text).results().forEach(pair -> attributes.put(pair.group(1), pair.group(2)));
    return attributes;
  }

  private void put(int band, String name, String value) {
    if (!value.isBlank()) {
      items.put(new Key(band, name.toLowerCase(Locale.ROOT)), value.strip());
    }
  }

  private String text(int band, String name) {
    return items.getOrDefault(new Key(band, name), "");
  }

  /** A band counts from 0. */
  RasterLayer layer(int band, Grid grid, SampleType type) {
    String description = text(band, "description");
    NameDates.Found named = NameDates.find(description);
    Calibration calibration =
        new Calibration(number(band, "scale", 1), number(band, "offset", 0), noData(band));
    return new RasterLayer(
        named == null ? description : named.rest(),
        named == null ? netCdfTime(band) : named.time(),
        grid,
        calibration,
        text(band, "unittype"),
        type);
  }

  /** gdal_translate notes where each band lay on a NetCDF file's time axis. */
  private @Nullable CalendarTime netCdfTime(int band) {
    for (String axis : List.of("time", "valid_time", "day")) {
      String value = text(band, "item:netcdf_dim_" + axis);
      if (NUMBER.matcher(value).matches()) {
        CfTime units =
            CfTime.parse(
                text(WHOLE_FILE, "item:" + axis + "#units"),
                text(WHOLE_FILE, "item:" + axis + "#calendar"));
        return units != null && units.calendar().isReal() ? units.at(parse(value)) : null;
      }
    }
    return null;
  }

  private double number(int band, String name, double absent) {
    String text = text(band, name);
    if (!text.isEmpty() && !NUMBER.matcher(text).matches()) {
      throw new InputException("the " + name + " of band " + (band + 1) + " is \"" + text + "\"");
    }
    return text.isEmpty() ? absent : parse(text);
  }

  boolean hasNoData(int band) {
    return !noDataText(band).isEmpty();
  }

  private String noDataText(int band) {
    String own = text(band, "nodatavalue");
    return own.isEmpty() ? text(WHOLE_FILE, "nodatavalue") : own;
  }

  /** Empty where none is declared, or a value that is missing anyway, in any C library's words. */
  private List<Double> noData(int band) {
    String text = noDataText(band);
    if (text.isEmpty() || text.matches("(?i)[-+]?(na|inf|none|1\\.#).*")) {
      return List.of();
    }
    Matcher number = NUMBER.matcher(text);
    if (number.lookingAt()) {
      return List.of(parse(number.group()));
    }
    if (band == 0) {
      warnings.add("its no-data tag, \"" + text + "\", is no number; give the value as --nodata");
    }
    return List.of();
  }

  private static double parse(String number) {
    return Double.parseDouble(number.replace(',', '.'));
  }

  /** The sidecar's affine map, in GDAL's order; empty if it has none. */
  double[] affine() {
    String text = text(WHOLE_FILE, "geotransform");
    return text.isEmpty()
        ? new double[0]
        : Arrays.stream(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  /** The sidecar's coordinate system as well-known text; empty if it has none. */
  String system() {
    return text(WHOLE_FILE, "srs").replace("&quot;", "\"");
  }
}
