package org.shaplm.io.raster;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;
import org.shaplm.io.Storage;

/** A covariate that comes from rasters. It lists files and opens none, so tasks can carry it. */
@Internal
public record RasterVariable(
    String name, RasterSeries files, RasterSettings settings, @Nullable QualityMask quality)
    implements Serializable {

  /** The grid of each tile on a date. Reading them also refuses a file that is cut off. */
  public List<Grid> grids(@Nullable LocalDate date, Storage storage) {
    return gridsAt(CalendarTime.ofNullable(date), storage);
  }

  /** As {@link #grids}, for a month or a time of day too. */
  public List<Grid> gridsAt(@Nullable CalendarTime time, Storage storage) {
    try (Mosaic mosaic = new Mosaic(files.slices(time), settings, storage)) {
      return mosaic.tiles().stream().map(Tile::grid).toList();
    }
  }

  /** A grid given by any raster. */
  public static Grid gridOf(String file, Storage storage) {
    try (RasterSource source = RasterFormats.open(file, null, storage)) {
      return source.layers().get(0).grid();
    }
  }

  /** How the first sound file is read, for the user to check. Refuses a variable that has none. */
  public String describe(Storage storage) {
    return ofFirstTile(storage, this::describe);
  }

  /** What is known of the product, beyond what its files state. */
  public Optional<String> assumptions(Storage storage) {
    return ofFirstTile(
        storage,
        tile ->
            Optional.ofNullable(tile.modis())
                .map(modis -> modis.describe(tile.layer(), tile.calibration(), quality != null)));
  }

  /** Whether its files hold named arrays, as NetCDF and HDF do. */
  public boolean hasVariables(Storage storage) {
    return ofFirstTile(storage, tile -> tile.source().kind().hasVariables());
  }

  /** Empty for any other product than MOD11 and MYD11. */
  public Optional<ModisTemperature> modis(Storage storage) {
    return ofFirstTile(storage, tile -> Optional.ofNullable(tile.modis()));
  }

  /** What was assumed about the files, as the first sound one shows it. */
  public List<String> warnings(Storage storage) {
    List<String> warnings = new ArrayList<>(files.warnings());
    if (quality != null) {
      warnings.addAll(quality.files().warnings());
    }
    warnings.addAll(
        ofFirstTile(
            storage,
            tile ->
                tile.source().warnings().stream()
                    .map(warning -> tile.source().name() + ": " + warning + ".")
                    .toList()));
    return warnings;
  }

  /** Names static files that look dated, if rows or maps of other dates take them. */
  public List<String> warningsFor(List<CalendarTime> times) {
    return Stream.concat(Stream.of(files), Stream.ofNullable(quality).map(QualityMask::files))
        .flatMap(series -> series.misdating(name, times).stream())
        .toList();
  }

  /** Words a stored value that was read as data, though it looks like fill. */
  public String warning(FillCodes.Suspect fill, Storage storage) {
    return String.format(
        Locale.ROOT,
        "%s is stored as %s in %,d row(s), the first being %s. That is far from its other values,"
            + " and was read as a number. If it means missing, add %s.",
        name,
        CsvWriter.format(fill.code()),
        fill.count(),
        fill.place(),
        KelvinCheck.noDataOption(name, ofFirstTile(storage, Tile::calibration), fill.code()));
  }

  private <T> T ofFirstTile(Storage storage, Function<Tile, T> question) {
    List<InputException> refusals = new ArrayList<>();
    for (LocalDate start : files.starts()) {
      try (Tile tile = Tile.open(files.slices(CalendarTime.of(start)).get(0), settings, storage)) {
        return question.apply(tile);
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    throw refusals.get(0);
  }

  private String describe(Tile tile) {
    RasterLayer layer = tile.layer();
    boolean inKelvin = layer.unit().matches("(?i)k|kelvin|deg_?k");
    return (name + ": " + (tile.source().kind().hasVariables() ? layer.variable() + " in " : ""))
        + (files + "; " + tile.calibration())
        + (inKelvin && !settings.kelvin() ? "; in kelvin (--kelvin converts it)" : "")
        + (quality == null ? "" : "; kept where " + quality.rule())
        + (settings.bilinear() ? "; bilinear" : "");
  }
}
