package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Programs;
import org.shaplm.io.raster.ArrayFiles;
import org.shaplm.io.raster.Crs;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.Rasters;
import org.shaplm.spark.SparkRuntime;

/** The commands on NetCDF and HDF files, with no conversion. */
class DownloadedRastersTest {
  private static final String GRANULE = "MOD11A1.A2020153.h11v05.hdf";
  private static final String PREPARE =
      "prepare --input @/pixels.csv --lonlat lon,lat --keep-missing --overwrite --output @/out ";

  @TempDir static Path folder;
  private static SparkRuntime spark;

  @BeforeAll
  static void writeFiles() throws IOException {
    ArrayFiles.writeStations(folder);
    Grid grid = Rasters.gridOf(folder.resolve(GRANULE));
    Locations centres = grid.centres(0, grid.height()).in(Crs.LON_LAT);
    List<String> rows = new ArrayList<>(List.of("date,lon,lat"));
    for (int i = 0; i < centres.size(); i++) {
      rows.add(Stations.line("2020-06-01", centres.x(i), centres.y(i)));
    }
    Files.write(folder.resolve("pixels.csv"), rows);
    for (String layer : List.of("LST_Day_1km", "QC_Day")) {
      String source = "HDF4_EOS:EOS_GRID:\"" + folder.resolve(GRANULE) + "\":Grid:" + layer;
      Path converted = folder.resolve("MYD11A2.061_" + layer + "_doy2020153.tif");
      Programs.run("gdal_translate", source, converted);
    }
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
  }

  @AfterAll
  static void stopSpark() {
    if (spark != null) {
      spark.close();
    }
  }

  private static Outcome run(String line) {
    return Landscape.run(folder, line);
  }

  private static double[] converted(String layer) {
    return Rasters.read(folder.resolve("MYD11A2.061_" + layer + "_doy2020153.tif"), 1);
  }

  @Test
  void eachFormatGivesItsWritersValues() {
    run(ArrayFiles.PREPARE + " --output @/all").succeeded();
    Map<String, String> columns = Map.of("gri", "nc3", "day", "nc4", "MOD", "hdf4", "VNP", "hdf5");
    List<String> compared = new ArrayList<>();
    for (Map<String, String> row : Stations.read(folder.resolve("all/table.csv"))) {
      String column = columns.get(row.get("file").substring(0, 3));
      if (row.get("value").isEmpty()) {
        assertThat(row.get(column)).as("%s", row).isEmpty();
      } else if (!(column.equals("hdf4") && row.get(column).isEmpty())) {
        assertThat(Double.parseDouble(row.get(column)))
            .isCloseTo(Double.parseDouble(row.get("value")), within(1e-9));
        compared.add(column);
      }
    }
    assertThat(compared).containsAll(columns.values());
  }

  @ParameterizedTest
  @CsvSource({
    "'', 0 17 65 129 193, Pixels of any quality are kept",
    "--quality-variable QC_Day, 0, kept where quality bits 0-1 are 0",
    "--quality-keep 1K, 0 17, bits 6-7 are 0",
    "--quality-keep 3k, 0 17 65 129, bits 6-7 are 0 or 1 or 2",
    "--quality-bits 4-5 --quality-keep 1, 17, bits 4-5 are 1",
  })
  void modisTemperatureIsKnownWithItsQualityLayer(String options, String kept, String said) {
    Outcome outcome =
        run(PREPARE + "--raster lst=@/MOD11A1* --variable LST_Day_1km --kelvin lst " + options);
    assertThat(outcome.succeeded().out()).contains("Taken for MOD11A1", "no-data 0", said);
    double[] stored = converted("LST_Day_1km");
    double[] quality = converted("QC_Day");
    List<String> ours = Stations.column(folder.resolve("out/table.csv"), "lst");
    for (int i = 0; i < stored.length; i++) {
      if (stored[i] > 0 && Arrays.asList(kept.split(" ")).contains("" + (int) quality[i])) {
        assertThat(Double.parseDouble(ours.get(i)))
            .isCloseTo(0.02 * stored[i] - 273.15, within(1e-9));
      } else {
        assertThat(ours.get(i)).isEmpty();
      }
    }
  }

  @Test
  void anUntaggedConversionGetsItsScaleOnlyWithKelvin() {
    String raster = PREPARE + "--raster lst=@/MYD11A2.061_LST*";
    assertThat(run(raster).succeeded().out())
        .contains("value = 1.0 * stored", "valid for 8 days", "--kelvin gives degrees Celsius");
    assertThat(run(raster + " --kelvin lst --valid-days 3").succeeded().out())
        .contains("value = 0.02 * stored - 273.15; no-data 0.0", "valid for 3 days");
  }

  @ParameterizedTest
  @CsvSource({
    "--raster lst=@/MOD11A1*, '--variable lst=LAYER, of: LST_Day_1km, QC_Day'",
    "--raster lst=@/MOD11A1* --variable LST_Night_1km, 'Its layers are: LST_Day_1km, QC_Day'",
    "--raster t=@/daymet.nc --quality-keep good, only for the temperatures of MOD11",
    "--raster t=@/daymet.nc --quality-bits 0-1, --quality-variable t=LAYER",
    "--raster t=@/era5-new.nc, at two times of one day",
  })
  void aChoiceThatIsLeftOpenIsAskedFor(String options, String words) {
    run(PREPARE + options).refused(words);
  }

  @Test
  void aCutOffGranuleAmongOthersIsNamed() throws IOException {
    Path downloads = Files.createDirectory(folder.resolve("downloads"));
    byte[] bytes = Files.readAllBytes(folder.resolve(GRANULE));
    Files.write(downloads.resolve("MOD11A1.A2020152.h11v05.hdf"), bytes);
    Files.write(downloads.resolve(GRANULE), Arrays.copyOf(bytes, bytes.length / 2));
    Files.writeString(downloads.resolve(GRANULE + ".xml"), "<Granule/>");
    run(PREPARE + "--raster lst=@/downloads --variable LST_Day_1km").refused(GRANULE, "cut off");
    Outcome inspected = run("inspect @/downloads");
    assertThat(inspected.code()).isEqualTo(Main.INCOMPLETE);
    assertThat(inspected.out()).contains("1 HDF4-EOS raster", "dates: 2020-05-31");
    assertThat(inspected.err()).contains(GRANULE, "cut off");
  }

  @Test
  void aCubeIsMappedOntoItsOwnGridAndGatheredIntoACube() {
    run("prepare --input @/places.csv --lonlat lon,lat --raster tmax=@/daymet.nc --bilinear tmax"
            + " --output @/daymet")
        .succeeded();
    run("fit --input @/daymet/table.csv --response value --covariates tmax --lonlat lon,lat"
            + " --group date --no-report --output @/daymet")
        .succeeded();
    run("predict --model @/daymet --job @/daymet/rasters.job --clusters --cube --output @/maps")
        .succeeded();
    String check =
        """
        import sys, xarray
        from osgeo import gdal
        cube = xarray.open_dataset(sys.argv[1] + "/maps.nc").sel(time="2020-06-02")
        for name, folder, band in ("prediction", "predictions", 1), ("upper_95", "uncertainty", 3), \\
                ("cluster_tmax", "clusters", 1):
            tiff = gdal.Open(f"{sys.argv[1]}/{folder}/2020-06-02.tif")
            values = tiff.GetRasterBand(band)
            assert (cube[name].fillna(values.GetNoDataValue()) == values.ReadAsArray()).all()
            assert cube[name].count() > 1000
        print(tiff.GetSpatialRef().ExportToProj4(), tiff.GetMetadata("IMAGE_STRUCTURE")["LAYOUT"])
        """;
    assertThat(Programs.python("osgeo, xarray", "-c", check, folder.resolve("maps")))
        .contains("+proj=lcc +lat_0=42.5 +lon_0=-100 +lat_1=25 +lat_2=60", "COG");
    assertThat(run("inspect @/daymet @/maps/maps.nc").succeeded().out())
        .contains(
            "3 models of value",
            "date: 3 from 2020-06-01 to 2020-06-03",
            "tmax: fitted from",
            "dates: 3 from 2020-06-01 to 2020-06-03",
            "45 by 37 pixels of 1000.0 by 1000.0, in +proj=lcc",
            "cluster_tmax: 3 layers");
  }

  @Test
  void inspectSaysWhatTablesOutlinesAndRastersHold() {
    Stations.writeText(
        folder.resolve("t.csv"),
        "CDF;day;t;note\na;31.01.2020;1,5;1\nb;01.02.2020;-9999;x\na;31.01.2020;;\n");
    Stations.writeText(
        folder.resolve("o.geojson"),
        "{\"type\":\"Polygon\",\"coordinates\":[[[15,45],[17,45],[17,46],[15,45]]]}");
    Rasters.write(
        folder.resolve("r_2020-06-01.tif"),
        Rasters.grid("EPSG:32633", 100, 500, 10, 4, 2),
        (x, y) -> x < 110 ? Double.NaN : x);
    assertThat(run("inspect @/t.csv @/o.geojson @/r_*.tif").succeeded().out())
        .contains(
            "a table of 3 rows and 4 columns",
            "CDF: text, 2 values: a, b",
            "day: dates, 2 from 2020-01-31 to 2020-02-01",
            "t: numbers from -9999 to 1.5; 1 missing; -9999 in 1 row looks like no value",
            "numbers until \"x\"",
            "an outline of 1 polygon",
            "x 15 to 17, y 45 to 46",
            "dates: 2020-06-01",
            "in EPSG:32633; x 100 to 140, y 480 to 500",
            "115 to 135, and 25.0% missing",
            "no-data -3.4");
    Path points = folder.resolve("points.gpkg");
    Programs.run(
        "ogr2ogr",
        "-s_srs",
        "EPSG:4326",
        "-oo",
        "X_POSSIBLE_NAMES=lon",
        "-oo",
        "Y_POSSIBLE_NAMES=lat",
        "-t_srs",
        "EPSG:5070",
        points,
        folder.resolve("pixels.csv"));
    Programs.run(
        "ogr2ogr", "-t_srs", "EPSG:32633", folder.resolve("o.shp"), folder.resolve("o.geojson"));
    assertThat(run("inspect @/points.gpkg @/o.shp").succeeded().out())
        .contains("a table of 3,000 rows", "x and y in EPSG:5070", "system: EPSG:32633");
    run("inspect @/absent.nc").refused("absent.nc", "no such file");
  }

  @Test
  void tenYearsOfDailyGridsAreSampledInAHeapOf512Megabytes() throws IOException {
    ArrayFiles.write(folder, "decade");
    List<String> rows = new ArrayList<>(List.of("date,lon,lat,day"));
    for (int day = 0; day < 3653; day += 5) {
      for (int station = 0; station < 5; station++) {
        LocalDate date = LocalDate.of(2011, 1, 1).plusDays(day);
        rows.add(Stations.line(date, -120 + 12 * station, 26 + 5 * station, day));
      }
    }
    Files.write(folder.resolve("decade.csv"), rows);
    List<Object> command =
        new ArrayList<>(List.of("env", System.getProperty("java.home") + "/bin/java", "-Xmx512m"));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--add-opens"))
        .forEach(command::add);
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.add(Main.class.getName());
    command.addAll(
        List.of(
            Landscape.words(
                folder,
                "prepare --input @/decade.csv --lonlat lon,lat --raster a=@/decade-3.nc --raster"
                    + " b=@/decade-4.nc --nodata a=0 --nodata b=0,-32767 --master local[2] --output"
                    + " @/decade")));
    Programs.run(command.toArray());
    assertThat(Stations.read(folder.resolve("decade/table.csv")))
        .hasSize(50)
        .allSatisfy(
            row ->
                assertThat(List.of(row.get("a"), row.get("b")))
                    .containsOnly("" + (Integer.parseInt(row.get("day")) + 1)));
  }
}
