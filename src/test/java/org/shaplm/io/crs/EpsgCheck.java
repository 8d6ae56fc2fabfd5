package org.shaplm.io.crs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Compares every EPSG code with PROJ and writes the exceptions that {@link EpsgCodes} reads. Run it
 * through scripts/epsg/check.
 */
public final class EpsgCheck {
  /** In metres: a code that is closer than this needs no line. */
  private static final double AGREES = 1;

  /** No datum is further from WGS 84, so a larger miss is a fault of the projection. */
  private static final double REFUSED = 1000;

  private static final String HEADER =
      """
      # Written by scripts/epsg/check. Derived from the EPSG Geodetic Parameter Dataset of the IOGP,
      # by way of PROJ; these definitions are adapted and are not the EPSG's own.
      # Code, the most metres by which it differs from PROJ, and a definition if not Proj4J's.
      # Or else: code, "refused", name.
      """;

  private final Map<Integer, EpsgCodes.Entry> unchecked = EpsgCodes.ofProj4j();
  private final Map<Integer, String> lines = new TreeMap<>();
  private final Map<String, Integer> counts = new TreeMap<>();

  private EpsgCheck() {}

  /** Takes the output of proj-points.py, and the file to write. */
  public static void main(String[] args) throws IOException {
    EpsgCheck check = new EpsgCheck();
    Files.readAllLines(Path.of(args[0])).forEach(line -> check.judge(ProjPoints.parse(line)));
    check.unchecked.forEach((code, entry) -> check.refuse(code, entry.name(), "not compared"));
    StringBuilder text = new StringBuilder(HEADER);
    check.lines.forEach((code, line) -> text.append(code + "\t" + line + "\n"));
    Files.writeString(Path.of(args[1]), text);
    check.counts.forEach((kind, count) -> System.out.println(count + "\t" + kind));
  }

  private void judge(ProjPoints truth) {
    EpsgCodes.Entry known = unchecked.remove(truth.code());
    // Proj4J's named datums are defined by these very lines, so they may not lean on them.
    boolean usable = known != null && !known.definition().matches(".*\\+datum=(?!WGS84|NAD).*");
    String best = usable ? known.definition() : "";
    double miss = truth.worstMiss(best);
    for (String candidate : candidates(truth)) {
      double other = miss <= AGREES ? miss : truth.worstMiss(candidate);
      if (other < 0.9 * miss) {
        best = candidate;
        miss = other;
      }
    }
    if (miss > REFUSED) {
      refuse(truth.code(), truth.name(), "no agreement");
      return;
    }
    boolean replaced = !usable || !best.equals(known.definition());
    if (replaced || miss > AGREES) {
      long metres = miss <= AGREES ? 0 : (long) Math.ceil(miss);
      lines.put(truth.code(), metres + (replaced ? "\t" + best : ""));
    }
    int within = miss <= AGREES ? 1 : miss <= 5 ? 5 : miss <= 100 ? 100 : 1000;
    counts.merge("accepted, within %4d m".formatted(within), 1, Integer::sum);
    counts.merge("of those, with a definition of ours", replaced ? 1 : 0, Integer::sum);
  }

  /** PROJ's string, with each datum shift that EPSG lists and with none. */
  private static List<String> candidates(ProjPoints truth) {
    String own =
        truth
            .definition()
            .replaceAll(" \\+(no_defs|wktext|units=m|[xy]_0=0|vunits=\\S+|geoid\\S+)(?= |$)", "");
    String bare =
        own.replace("+datum=NAD27", "+ellps=clrk66")
            .replace("+datum=NAD83", "+ellps=GRS80")
            .replaceAll(" \\+(towgs84|nadgrids)=\\S+", "");
    List<String> candidates = new ArrayList<>(List.of(own, bare));
    truth.shifts().forEach(shift -> candidates.add(bare + " +towgs84=" + shift));
    if (bare.contains("+proj=krovak")) {
      // The PROJ string of a system whose axes point south and west does not always say so.
      List.copyOf(candidates).forEach(candidate -> candidates.add(candidate + " +axis=swu"));
    }
    return candidates;
  }

  private void refuse(int code, String name, String reason) {
    lines.put(code, "refused\t" + name);
    counts.merge("refused, " + reason, 1, Integer::sum);
  }
}
