package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.io.raster.ArrayFiles;
import org.shaplm.spark.SparkRuntime;

/** Every input and output on a real HDFS, with a name node and a data node on loopback. */
class HdfsTest {
  private static final String PREPARE =
      "prepare --lonlat lon,lat --raster lst=@/lst/*.tif --raster dem=@/dem.tif --kelvin lst ";
  private static final String FIT =
      "fit --response temp --covariates lst,dem --lonlat lon,lat --id station --group date"
          + " --boundary @/outline.geojson ";
  private static final String ESTIMATES = "/estimates/2020-06-02.csv";

  @TempDir static Path disk;
  @TempDir static Path blocks;
  private static SparkRuntime spark;
  private static MiniDFSCluster cluster;
  private static FileSystem hdfs;
  private static String root;

  @BeforeAll
  static void runOnDiskAndOnHdfs() throws IOException {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    Configuration settings = new Configuration();
    // Small blocks, so that reads and seeks cross them.
    settings.setLong("dfs.namenode.fs-limits.min-block-size", 0);
    settings.setLong("dfs.blocksize", 1 << 15);
    cluster = new MiniDFSCluster.Builder(settings, blocks.toFile()).build();
    hdfs = cluster.getFileSystem();
    root = "hdfs://127.0.0.1:" + cluster.getNameNodePort() + "/data";
    Landscape.write(disk, 2);
    hdfs.copyFromLocalFile(new org.apache.hadoop.fs.Path(disk.toUri()), path(""));
    for (Object folder : List.of(disk, root)) {
      Landscape.run(folder, PREPARE + "--input @/stations.csv --output @/out").succeeded();
      Landscape.run(folder, FIT + "--input @/out/table.csv --output @/out").succeeded();
      Landscape.run(folder, "predict --model @/out --job @/out/rasters.job --cube --output @/out")
          .succeeded();
    }
  }

  @AfterAll
  static void stop() {
    spark.close();
    cluster.shutdown();
  }

  @Test
  void resultsEqualThoseOnDisk() throws IOException {
    for (String file :
        List.of(
            "/table.csv",
            "/dropped.csv",
            ESTIMATES,
            "/clusters.csv",
            "/maps.nc",
            "/predictions/2020-06-02.tif")) {
      assertThat(Path.of(disk + "/out" + file)).hasBinaryContent(read("/out" + file));
    }
  }

  @Test
  void netCdfAndHdfFilesGiveWhatTheyDoOnDisk(@TempDir Path downloads) throws IOException {
    ArrayFiles.writeStations(downloads);
    for (String name : downloads.toFile().list()) {
      if (name.matches("(places|gridmet-3|daymet\\.|MOD11A1|VNP21|zstd).*")) {
        hdfs.copyFromLocalFile(
            new org.apache.hadoop.fs.Path(downloads.resolve(name).toUri()),
            path("/arrays/" + name));
      }
    }
    for (Object folder : List.of(downloads, root + "/arrays")) {
      Landscape.run(folder, ArrayFiles.PREPARE + " --output @/out").succeeded();
    }
    assertThat(downloads.resolve("out/table.csv")).hasBinaryContent(read("/arrays/out/table.csv"));
  }

  @Test
  void parquetResumingAndOverwritingWork() throws IOException {
    String prepare = PREPARE + "--input @/stations.csv --output @/again --format parquet";
    Landscape.run(root, prepare).succeeded();
    Landscape.run(root, prepare).refused("--overwrite");
    Landscape.run(root, prepare + " --overwrite").succeeded();
    String fit = FIT + "--input @/again/table.parquet --output @/again --no-report";
    Landscape.run(root, fit).succeeded();
    assertThat(hdfs.delete(path("/again" + ESTIMATES), false)).isTrue();
    Landscape.run(root, fit + " --resume").succeeded();
    assertThat(read("/again" + ESTIMATES)).isEqualTo(read("/out" + ESTIMATES));
  }

  @Test
  void aMessyTableGivesTheCleanOnesResults() throws IOException {
    writeMessy("/messy-stations.csv", "stations.csv");
    Landscape.run(root, PREPARE + "--input @/messy-stations.csv --output @/messy --date-order dmy")
        .succeeded();
    assertThat(read("/messy/table.csv")).isEqualTo(read("/out/table.csv"));

    writeMessy("/messy-table.csv", "out/table.csv");
    Landscape.run(
            root, FIT + "--input @/messy-table.csv --output @/messy --date-order dmy --no-report")
        .succeeded();
    assertThat(read("/messy" + ESTIMATES)).isEqualTo(read("/out" + ESTIMATES));
  }

  @Test
  void vectorFilesAreReadAndWrittenAsOnDisk(@TempDir Path local) throws IOException {
    Landscape.write(local, 1);
    Landscape.writeVectors(local);
    hdfs.copyFromLocalFile(new org.apache.hadoop.fs.Path(local.toUri()), path("/gis"));
    List<String> inputs =
        List.of(
            "shp.zip --boundary @/outline.gpkg",
            "gpkg:stations --boundary @/outline.shp",
            "geojson");
    for (int i = 0; i < inputs.size(); i++) {
      String fit = "fit --response temp --no-report --format gpkg --output @/" + i;
      Landscape.run(local, fit + " --input @/stations." + inputs.get(i)).succeeded();
      Landscape.run(root + "/gis", fit + " --input @/stations." + inputs.get(i)).succeeded();
      String result = i + "/estimates/all.gpkg";
      assertThat(local.resolve(result)).hasBinaryContent(read("/gis/" + result));
    }
  }

  /** UTF-16 under a title, with semicolons, decimal commas, empty rows and the day first. */
  private static void writeMessy(String target, String clean) throws IOException {
    String text =
        Files.readString(disk.resolve(clean))
            .replace(',', ';')
            .replace('.', ',')
            .replaceAll("2020-06-(\\d\\d)", "$1.06.2020")
            .replace("\n", "\r\n\r\n");
    try (OutputStream out = hdfs.create(path(target))) {
      out.write(("Daily readings\r\n" + text).getBytes(StandardCharsets.UTF_16));
    }
  }

  private static byte[] read(String file) throws IOException {
    try (InputStream in = hdfs.open(path(file))) {
      return in.readAllBytes();
    }
  }

  private static org.apache.hadoop.fs.Path path(String file) {
    return new org.apache.hadoop.fs.Path(root + file);
  }
}
