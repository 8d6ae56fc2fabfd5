package org.shaplm.io;

import java.util.List;
import java.util.regex.Pattern;
import org.shaplm.Internal;
import org.shaplm.io.vector.LayerPath;

/** Which of the files that a path stands for are the parts of a table. */
@Internal
public final class TableFiles {
  private static final Pattern PLAIN = Pattern.compile("(?i).*\\.(csv|tsv|parquet|pq)(\\.gz)?");
  private static final Pattern VECTOR =
      Pattern.compile("(?i).*\\.(shp|gpkg|geoparquet|geojson(\\.gz)?)");
  private static final Pattern SIDECAR =
      Pattern.compile(
          "(?i).*\\.(shx|dbf|prj|cpg|qpj|qmd|qix|sb[nx]|csvt|shp\\.xml|gpkg-(wal|shm))");

  private TableFiles() {}

  /** In a folder that has tables by their endings, other files such as a README are not parts. */
  public static List<String> list(Storage storage, String root, Warnings warnings) {
    LayerPath path = LayerPath.of(root);
    List<String> found = storage.files(path.file());
    List<String> main = found.stream().filter(name -> !SIDECAR.matcher(name).matches()).toList();
    List<String> all = main.isEmpty() ? found : main;
    Pattern ending = all.stream().anyMatch(PLAIN.asMatchPredicate()) ? PLAIN : VECTOR;
    List<String> tables = all.stream().filter(ending.asMatchPredicate()).toList();
    if (tables.isEmpty() || !storage.isFolder(path.file())) {
      return all.stream().map(path::in).toList();
    }
    String endings = ending == PLAIN ? ".csv, .tsv or .parquet" : ".shp, .gpkg or .geojson";
    for (String name : all) {
      if (!ending.matcher(name).matches()) {
        warnings.add("not read, since its ending is not " + endings + ".", () -> name);
      }
    }
    return tables;
  }
}
