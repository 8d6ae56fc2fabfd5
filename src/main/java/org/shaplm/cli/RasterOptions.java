package org.shaplm.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.shaplm.InputException;
import picocli.CommandLine.Option;

/** The options that make covariates of rasters. prepare and predict take the same ones. */
final class RasterOptions {
  @Option(
      names = "--raster",
      paramLabel = "NAME=PATH",
      description =
          "A covariate's GeoTIFF, NetCDF, HDF4 or HDF5 files: a file, a folder or a quoted glob."
              + " Repeat it for more. Dates come from a time axis, or the names of the bands or the"
              + " files. In the options below, NAME= may be left out if there is one covariate.")
  List<String> rasters = new ArrayList<>();

  @Option(
      names = "--valid-days",
      paramLabel = "NAME=N",
      description =
          "Days that a composite holds, from its file's date. Default: 1, or the period of MOD11"
              + " and MYD11.")
  List<String> validDays = new ArrayList<>();

  @Option(
      names = "--static",
      paramLabel = "NAME",
      split = ",",
      description = "Ignore this raster's dates.")
  List<String> timeless = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "NAME=A",
      description = "Value = A * stored + B. Default: the file's tag, or 1.")
  List<String> scale = new ArrayList<>();

  @Option(names = "--offset", paramLabel = "NAME=B", description = "Default: the file's tag, or 0.")
  List<String> offset = new ArrayList<>();

  @Option(
      names = "--nodata",
      paramLabel = "NAME=V,W",
      description = "The stored values that mean missing, or none. Default: the file's tag.")
  List<String> noData = new ArrayList<>();

  @Option(
      names = "--kelvin",
      paramLabel = "NAME",
      split = ",",
      description = "Convert this raster from kelvin to degrees Celsius.")
  List<String> kelvin = new ArrayList<>();

  @Option(
      names = "--bilinear",
      paramLabel = "NAME",
      split = ",",
      description =
          "Interpolate this raster between the centres of its pixels, as for a coarse grid.")
  List<String> bilinear = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "NAME",
      split = ",",
      description = "This raster's values are codes for classes, and are never interpolated.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--band",
      paramLabel = "NAME=N",
      description = "The one band to read, counted from 1.")
  List<String> band = new ArrayList<>();

  @Option(
      names = "--variable",
      paramLabel = "NAME=LAYER",
      description =
          "The layer to read, such as LST_Day_1km or t2m. Leave it out to have them listed.")
  List<String> variable = new ArrayList<>();

  @Option(
      names = "--dates",
      paramLabel = "NAME=DATE,...",
      description =
          "For bands that state no dates: the day or month of the first, or the date of each.")
  List<String> dates = new ArrayList<>();

  @Option(
      names = "--raster-crs",
      paramLabel = "NAME=CRS",
      description = "EPSG:code or modis, where the files' own is missing or wrong.")
  List<String> crs = new ArrayList<>();

  @Option(
      names = "--quality",
      paramLabel = "NAME=PATH",
      description = "The files of a quality layer that masks this raster, if they are not its own.")
  List<String> quality = new ArrayList<>();

  @Option(
      names = "--quality-variable",
      paramLabel = "NAME=LAYER",
      description =
          "The quality layer, such as QC_Day, in the raster's own files or those of --quality.")
  List<String> qualityVariable = new ArrayList<>();

  @Option(
      names = "--quality-bits",
      paramLabel = "NAME=I-J",
      description = "Judge only these bits, counted from 0. Default: the whole value.")
  List<String> qualityBits = new ArrayList<>();

  @Option(
      names = "--quality-keep",
      paramLabel = "NAME=V,W",
      description =
          "The quality values to keep. Default: 0. For MOD11 and MYD11 also good, or the greatest"
              + " error: 1K, 2K or 3K.")
  List<String> qualityKeep = new ArrayList<>();

  /** All but the paths, by option, in a fixed order. */
  Map<String, List<String>> settings() {
    Map<String, List<String>> settings = new LinkedHashMap<>();
    settings.put("valid-days", validDays);
    settings.put("static", timeless);
    settings.put("scale", scale);
    settings.put("offset", offset);
    settings.put("nodata", noData);
    settings.put("kelvin", kelvin);
    settings.put("bilinear", bilinear);
    settings.put("categorical", categorical);
    settings.put("band", band);
    settings.put("variable", variable);
    settings.put("dates", dates);
    settings.put("quality-variable", qualityVariable);
    settings.put("raster-crs", crs);
    settings.put("quality-bits", qualityBits);
    settings.put("quality-keep", qualityKeep);
    settings.values().removeIf(List::isEmpty);
    return settings;
  }

  /** These options as a job file, so that predict can read the rasters just as prepare did. */
  String asJobFile(UnaryOperator<String> absolute) {
    StringBuilder job =
        new StringBuilder(
            "# The rasters of this table. Use as: shaplm predict --job THIS-FILE ...\n");
    for (String raster : rasters) {
      job.append("raster = " + withPath(raster, absolute) + "\n");
    }
    for (String mask : quality) {
      job.append("quality = " + withPath(mask, absolute) + "\n");
    }
    settings()
        .forEach(
            (option, values) -> values.forEach(value -> job.append(option + " = " + value + "\n")));
    return job.toString();
  }

  private static String withPath(String named, UnaryOperator<String> change) {
    int start = named.indexOf('=') + 1;
    return named.substring(0, start) + change.apply(named.substring(start));
  }

  /** Each covariate's paths, in the order given. */
  Map<String, List<String>> paths() {
    Map<String, List<String>> paths = new LinkedHashMap<>();
    for (String raster : rasters) {
      int cut = raster.indexOf('=');
      if (cut < 1 || cut == raster.length() - 1) {
        throw new InputException(
            "--raster takes a covariate's name and its files, as in --raster 'lst=modis/*.tif', not"
                + " "
                + raster
                + ".");
      }
      paths
          .computeIfAbsent(raster.substring(0, cut).strip(), name -> new ArrayList<>())
          .add(raster.substring(cut + 1));
    }
    return paths;
  }
}
