package org.shaplm.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shaplm.geometry.Plane;

/**
 * Writes one self-contained HTML page: blocks of JSON, and a script that draws them. Users' text
 * reaches the page only in the title, the JSON and escaped templates, and the page's policy forbids
 * every request and every script but its own.
 */
final class Page {
  private static final String STYLE = resource("report.css");
  private static final String BLOCK_END = "</script>\n";

  /** The kinds of page, each with its script. */
  enum Kind {
    DAY,
    INDEX,
    COMPARISON;

    private final String script;
    private final String hash;

    Kind() {
      script =
          Stream.of("report", "scene", "map", "chart", name().toLowerCase(Locale.ROOT))
              .map(name -> resource(name + ".js"))
              .collect(Collectors.joining("\n"));
      hash = sha256(script);
    }
  }

  private final Writer out;
  private final Kind kind;

  Page(OutputStream stream, Kind kind, String title) throws IOException {
    this.out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    this.kind = kind;
    out.write(
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
        script-src 'sha256-%s'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>%s</title>
        <style>%s</style>
        <main><noscript>This report needs JavaScript to draw its maps.</noscript></main>
        """
            .formatted(kind.hash, escape(title), STYLE));
  }

  /** Adds a block of data; the script finds all blocks of one name in order. */
  void data(String name, Object value) throws IOException {
    out.write(blockStart(name));
    out.write(Json.of(value));
    out.write(BLOCK_END);
  }

  /** Writes HTML, in which it must {@link #escape} users' text. */
  interface Markup {
    void write(Writer out) throws IOException;
  }

  /** Adds finished HTML, which the script puts in its place. */
  void template(String id, Markup markup) throws IOException {
    out.write("<template id=\"" + id + "\">");
    markup.write(out);
    out.write("</template>\n");
  }

  /** Adds the warnings that are about no one group. */
  void warnings(List<String> warnings) throws IOException {
    for (String warning : warnings) {
      data("caution", warning);
    }
  }

  /** Adds what the page's maps have in common. */
  void atlas(Plane plane, View view, Map<String, ColourScale> scales) throws IOException {
    data("atlas", Map.of("graticule", Graticule.of(plane, view), "scales", scales));
  }

  void finish() throws IOException {
    out.write("<script>" + kind.script + "</script>\n</html>\n");
    out.flush();
  }

  /** The first block of this name in a page, or an empty text. */
  static String block(String html, String name) {
    int start = html.indexOf(blockStart(name));
    int end = html.indexOf("</script>", start);
    return start < 0 || end < 0 ? "" : html.substring(start + blockStart(name).length(), end);
  }

  /** Text for HTML or XML. Characters that XML forbids become the replacement character. */
  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", "\uFFFD");
  }

  private static String blockStart(String name) {
    return "<script type=\"application/json\" class=\"" + name + "\">";
  }

  /** Line ends are made uniform, because a browser does so before it hashes the script. */
  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String sha256(String text) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      return Base64.getEncoder()
          .encodeToString(digest.digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
